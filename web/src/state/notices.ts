import { signal } from "@preact/signals";

export interface Notice {
  text: string;
  bad: boolean;
}

export const notices = signal<Notice[]>([]);

const MOST = 4;

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

/** Good news fades. Bad news stays until it is dismissed or pushed out. */
export function tell(text: string, bad = false): void {
  const notice = { text, bad };
  notices.value = [...notices.value, notice].slice(-MOST);
  if (!bad) setTimeout(() => dismiss(notice), 5000);
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
