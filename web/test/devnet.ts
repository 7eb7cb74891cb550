import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";

const appd = process.env.CLOBCHAIN_TEST_APPD ?? "../build/appd";
const REST_PORT = 1317;

const isFree = (port) =>
  new Promise((resolve) => {
    const server = createServer().on("error", () => resolve(false));
    server.listen(port, "127.0.0.1", () => server.close(() => resolve(true)));
  });

async function freeOffset() {
  for (let offset = 100; offset < 5000; offset += 37) {
    if ((await Promise.all([REST_PORT, 9090, 26656, 26657].map((port) => isFree(port + offset)))).every(Boolean)) return offset;
  }
  throw new Error("no free ports");
}

/** Starts a bare devnet in a temporary home. */
export async function startDevnet() {
  const [home, offset] = [mkdtempSync(join(tmpdir(), "clobchain-page-")), await freeOffset()];
  let process;
  const devnet = {
    url: `http://127.0.0.1:${REST_PORT + offset}`,
    run: async (command) => (await promisify(execFile)(appd, [...command.split(" "), "--home", home])).stdout,
    async start() {
      process = spawn(appd, ["devnet", "--bare", "--home", home, "--port-offset", String(offset), "--block-time", "250ms"], { stdio: ["ignore", "ignore", "inherit"] });
      for (let tries = 0; tries < 600 && process.exitCode === null; tries++, await pause(200)) {
        if (await fetch(`${devnet.url}/clobchain/exchange/v1/markets`).then((reply) => reply.ok, () => false)) return;
      }
      throw new Error("the devnet did not start");
    },
    async kill() {
      if (process.kill("SIGKILL")) await once(process, "exit");
    },
    async remove() {
      await devnet.kill();
      rmSync(home, { recursive: true });
    },
  };
  await devnet.start();
  return devnet;
}
