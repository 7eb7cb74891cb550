/** NodeError is an answer of the node. Any other error means that there was none. */
export class NodeError extends Error {
  constructor(
    message: string,
    readonly status = 0,
  ) {
    super(plain(message));
  }
}

/** Drops what the SDK wraps around the cause of a refusal. */
const plain = (message: string): string =>
  message
    .replace(/rpc error: code = \w+ desc = /g, "")
    .replace(/failed to execute message; message index: \d+: /, "")
    .replace(/ \[[^\]]*\.go:\d+\]| with gas used.*$/g, "");

const TIMEOUT_MS = 20_000;

/** Asks the node that served the page. With a body it is a POST. */
export async function ask<Reply>(path: string, body?: object): Promise<Reply> {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, { ...post, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(() => {
    throw new Error("The node does not answer.");
  });
  const reply = await response.json().catch(() => ({}));
  if (!response.ok) throw new NodeError(reply.message ?? `The node answered ${response.status}.`, response.status);
  return reply;
}

/** Reads every page of a list. */
export async function askAll<Item>(path: string, field: string): Promise<Item[]> {
  const items: Item[] = [];
  for (let key: string | null = ""; key !== null; ) {
    const page: Record<string, unknown> & { pagination?: { next_key: string | null } } = await ask(
      `${path}?pagination.limit=500&pagination.key=${encodeURIComponent(key)}`,
    );
    items.push(...(page[field] as Item[]));
    key = page.pagination?.next_key || null;
  }
  return items;
}

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

const HISTORY_TRIES = 20;

/** Reads history once the indexer has reached a height, or as it stands if that takes too long. */
export async function askHistory<Reply>(path: string, height: number): Promise<Reply> {
  for (let tries = 1; ; tries++) {
    const reply = await ask<Reply & { height: string }>(`/clobchain/history/v1/${path}`);
    if (+reply.height >= height || tries === HISTORY_TRIES) return reply;
    await pause(250);
  }
}
