import { pause } from "../chain/rest";

/**
 * Returns a function that has load run: one at a time, with a rest between, and once more if it was asked for meanwhile.
 * A failed load is tried again, until alive says no.
 */
export function refresher(load: () => Promise<void>, restMs: number, alive = () => true): () => void {
  let [running, wanted] = [false, false];
  async function run(): Promise<void> {
    for (running = true; wanted && alive(); await pause(restMs)) {
      wanted = false;
      await load().catch(() => (wanted = true));
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void run();
  };
}
