import { signal } from "@preact/signals";

export interface Level {
  price: string;
  size: string;
}

export interface AccountEvent {
  type: string;
  data?: { market: string; side: string; size: string; price: string; reason: string; kind: string; cost: string; closed_out: boolean };
  raw?: { close_out?: boolean };
}

/** Update is one block of a topic, or a snapshot that replaces all that came before. */
export interface Update {
  type: "snapshot" | "update" | "error" | "unsubscribed";
  topic: string;
  cursor: number;
  /** Unix seconds, which the message gives in RFC 3339. */
  time: number;
  bids: Level[];
  asks: Level[];
  trades: (Level & { trade_id: string; taker_side: string })[];
  prices: { market: string; price: string; stale: boolean }[];
  events?: AccountEvent[];
}

/** The last block that was heard of, or nothing while the link is down. */
export const head = signal<{ height: number; time: number }>();

const RETRY_MS = 1000;
/** Every block brings a message, so a link this long silent is dead, or the chain has stopped. */
const SILENCE_MS = 20_000;

const topics = new Map<string, (update: Update) => void>();
let socket: WebSocket | undefined;
let watchdog: number | undefined;

function send(op: string, topic: string): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ op, topic }));
}

/** Follows a topic until the returned function is called. After a gap it starts again with a snapshot. */
export function follow(topic: string, handle: (update: Update) => void): () => void {
  let started = false;
  // Updates of an earlier subscription to the same topic may still be on their way.
  topics.set(topic, (update) => (started ||= update.type === "snapshot") && handle(update));
  send("subscribe", topic);
  return () => {
    topics.delete(topic);
    send("unsubscribe", topic);
  };
}

export function connect(): void {
  socket = new WebSocket(`${location.origin.replace("http", "ws")}/clobchain/stream/v1/ws`);
  socket.onopen = () => topics.forEach((_, topic) => send("subscribe", topic));
  socket.onclose = reconnect;
  socket.onmessage = (message) => {
    const update = JSON.parse(message.data);
    receive({ ...update, time: Date.parse(update.time) / 1000 });
  };
  watch();
}

function watch(): void {
  clearTimeout(watchdog);
  watchdog = setTimeout(reconnect, SILENCE_MS);
}

function reconnect(): void {
  clearTimeout(watchdog);
  if (socket) {
    socket.onclose = socket.onmessage = null;
    socket.close();
  }
  head.value = socket = undefined;
  setTimeout(connect, RETRY_MS);
}

function receive(update: Update): void {
  if (update.type === "error") return reconnect();
  if (update.type === "unsubscribed") return;
  watch();
  if (update.cursor > (head.value?.height ?? 0)) head.value = { height: update.cursor, time: update.time };
  topics.get(update.topic)?.(update);
}
