/** What went wrong, as far as it decides what to do next. */
export type Trouble =
  "unreachable" | "reset" | "proxy" | "certificate" | "refused" | "unknown" | "garbled" | "altered" | "gone";

export class DownloadError extends Error {
  override name = "DownloadError";
  readonly kind: Trouble;
  /** The least wait in seconds, if another try is worth making. */
  readonly retryAfter?: number;

  constructor(message: string, kind: Trouble, retryAfter?: number) {
    super(message);
    this.kind = kind;
    this.retryAfter = retryAfter;
  }
}

export const excerpt = (body: string): string => JSON.stringify(body.trim().slice(0, 80));
