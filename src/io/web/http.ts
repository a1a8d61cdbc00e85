import { setTimeout as sleep } from "node:timers/promises";
import { DocsError, type MessageParts, throwIfCancelled } from "../../model/errors.ts";
import { tooLarge } from "../../model/limits.ts";
import type { Settings } from "../../model/settings.ts";
import type { RequestOptions } from "../../model/task.ts";
import { VERSION } from "../../model/version.ts";
import { gunzipWhole } from "../files/gzip.ts";
import { log } from "../log/log.ts";
import type { WorkQueue } from "../work/queue.ts";
import { Connections, explained, isReset, PROXY_WANTS_PASSWORD } from "./connections.ts";

export interface BodySink {
  /** Called before each try, so that a body that was cut off is not kept. */
  restart(): Promise<void>;
  write(chunk: Buffer): Promise<void>;
}

export interface HttpOptions {
  /** What is being fetched, for messages. */
  what: string;
  maxBytes: number;
  signal?: AbortSignal;
  pacer?: WorkQueue;
  priority?: RequestOptions["priority"];
  /** Return true to stop at a redirect. The reply then has the redirect's status, and its destination as `url`. */
  stopsAt?: (url: string) => boolean;
  /** Sends `Accept-Encoding: gzip`. Leave it off for a body that is already compressed. */
  isText?: boolean;
  /** Return a 403 as a reply, not an error. A storage bucket answers 403 for a missing file. */
  takes403?: boolean;
  /** Receives the body of a 200, instead of `Reply.body`. */
  sink?: BodySink;
  onProgress?: (received: number, total: number | undefined) => void;
}

export interface Reply {
  status: number;
  /** The final URL, after redirects. */
  url: string;
  headers: Record<string, string | string[] | undefined>;
  body: Buffer;
}

const USER_AGENT = `rust-docs.nvim/${VERSION} (Rust documentation reader for Neovim)`;
const MOST_REDIRECTS = 10;
const RETRY_DELAYS_MS = [300, 900, 2000];
const LONGEST_RETRY_AFTER_MS = 10_000;

const FAILURES_OF_A_SERVICE_THAT_IS_DOWN = 2;

class ServiceDown extends Error {
  constructor(readonly reason: MessageParts) {
    super();
  }
}

const isRetryable = (status: number) => status === 429 || status === 408 || status >= 500;

/** The header is a number of seconds, or a date on the server's clock. */
function retryAfterMs({ headers }: Reply): number {
  const value = String(headers["retry-after"] ?? "0");
  const now = Date.parse(String(headers.date)) || Date.now();
  return (/^[\d.]+$/.test(value) ? 1000 * Number(value) : Date.parse(value) - now) || 0;
}

function refusal(status: number): MessageParts {
  if (status === 407) return PROXY_WANTS_PASSWORD;
  const advice = status === 401 ? "a mirror's address can hold its USER:PASSWORD@" : "check the proxy or mirror";
  return { cause: `the request was refused with HTTP ${status}`, advice };
}

/**
 * Makes every HTTP request. It returns a 2xx, or a 4xx that the caller must interpret. Anything else throws a
 * DocsError.
 */
export class Http {
  private readonly connections: Connections;
  private readonly failuresInARow = new Map<WorkQueue | undefined, number>();

  constructor(private readonly settings: Pick<Settings, "offline" | "timeoutMs" | "logins">) {
    this.connections = new Connections(settings.timeoutMs);
  }

  async get(url: string, options: HttpOptions): Promise<Reply> {
    if (this.settings.offline) {
      throw new DocsError("network", {
        subject: options.what,
        cause: "{subject} {is} neither cached nor downloaded, and the offline setting is on",
      });
    }
    let current = url;
    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const reply = await this.withRetries(current, options);
      const { location } = reply.headers;
      if (reply.status < 300 || reply.status >= 400) return reply;
      const next =
        typeof location === "string" && URL.canParse(location, current) ? new URL(location, current).href : "";
      if (!/^https?:/.test(next))
        throw failure(current, options, { cause: "it redirects to an address that is not on the web" });
      if (options.stopsAt?.(next)) return { ...reply, url: next };
      current = next;
    }
    throw failure(url, options, { cause: "it redirects in a loop", advice: "check the mirror or proxy" });
  }

  async close(): Promise<void> {
    await this.connections.close();
  }

  private async withRetries(url: string, options: HttpOptions): Promise<Reply> {
    for (let attempt = 0; ; attempt++) {
      let delay = RETRY_DELAYS_MS[attempt];
      try {
        // Load undici before queueing, so that the request is sent as soon as the rate limit allows it.
        await this.connections.prepare();
        await options.pacer?.wait(options);
        const reply = await log.timed(
          () => `GET ${url}`,
          () => this.once(url, options),
          ({ status, body }) => (options.sink ? `HTTP ${status}` : `HTTP ${status}, ${body.length} bytes`),
        );
        if ([401, 406, 407].includes(reply.status) || (reply.status === 403 && !options.takes403)) {
          throw this.givingUp(url, options, refusal(reply.status));
        }
        if (!isRetryable(reply.status)) {
          this.failuresInARow.delete(options.pacer);
          return reply;
        }
        const asked = retryAfterMs(reply);
        if (delay === undefined || asked > LONGEST_RETRY_AFTER_MS) {
          const cause =
            reply.status === 429 ? "too many requests (HTTP 429)" : `the server failed with HTTP ${reply.status}`;
          throw this.givingUp(url, options, { cause, advice: "try again in a while" });
        }
        delay = Math.max(delay, asked);
      } catch (error) {
        throwIfCancelled(options.signal);
        if (error instanceof ServiceDown) throw failure(url, options, error.reason);
        if (error instanceof DocsError) throw error;
        if (delay === undefined || !isReset(error))
          throw this.givingUp(url, options, explained(error, this.settings.timeoutMs));
      }
      await sleep(delay, undefined, { signal: options.signal }).catch(() => throwIfCancelled(options.signal));
    }
  }

  /**
   * Counts a failure. After several in a row it fails the queued requests too, which would only wait to fail the same
   * way.
   */
  private givingUp(url: string, options: HttpOptions, reason: MessageParts): DocsError {
    const failures = (this.failuresInARow.get(options.pacer) ?? 0) + 1;
    this.failuresInARow.set(options.pacer, failures % FAILURES_OF_A_SERVICE_THAT_IS_DOWN);
    if (failures === FAILURES_OF_A_SERVICE_THAT_IS_DOWN) options.pacer?.rejectAll(new ServiceDown(reason));
    return failure(url, options, reason);
  }

  private async once(url: string, options: HttpOptions): Promise<Reply> {
    const { timeoutMs, logins } = this.settings;
    // Credentials go only to their own server, also after a redirect.
    const login =
      logins.find(({ base }) => `${url}/`.startsWith(`${base}/`)) ??
      logins.find(({ base }) => new URL(base).origin === new URL(url).origin);
    const {
      statusCode: status,
      headers,
      body,
    } = await this.connections.request(url, {
      method: "GET",
      headers: {
        "user-agent": USER_AGENT,
        ...(options.isText && { "accept-encoding": "gzip" }),
        ...(login && { authorization: login.authorization }),
      },
      signal: options.signal,
      headersTimeout: timeoutMs,
      // This limits the time between two chunks, so a slow download continues and a stalled one fails.
      bodyTimeout: timeoutMs,
    });
    const total = Number(headers["content-length"]) || undefined;
    const sink = status === 200 ? options.sink : undefined;
    const chunks: Buffer[] = [];
    let whole: Buffer | undefined;
    let received = 0;
    try {
      if ((total ?? 0) > options.maxBytes) throw tooLarge(options.what, options.maxBytes);
      // Copy each chunk as it arrives, since concatenating a large body at once would delay keystrokes.
      if (total && !sink) whole = Buffer.allocUnsafeSlow(total);
      await sink?.restart();
      for await (const chunk of body) {
        received += chunk.length;
        if (received > options.maxBytes) throw tooLarge(options.what, options.maxBytes);
        if (sink) await sink.write(chunk);
        else if (whole) chunk.copy(whole, received - chunk.length);
        else chunks.push(chunk);
        if (status === 200) options.onProgress?.(received, total);
      }
    } finally {
      body.on("error", () => {}).destroy();
    }
    const bytes = whole?.subarray(0, received) ?? Buffer.concat(chunks);
    const isEncoded = options.isText && headers["content-encoding"] === "gzip" && bytes.length > 0;
    return { status, url, headers, body: isEncoded ? await gunzipWhole(bytes, options.what, options.maxBytes) : bytes };
  }
}

function failure(url: string, { what }: HttpOptions, reason: MessageParts): DocsError {
  const cause = `could not get {subject} from ${new URL(url).host}: {because}`;
  return new DocsError("network", { subject: what, cause, because: [reason] });
}

/** The error for a reply with an unexpected status or content. */
export function unexpectedReply(reply: Reply, what: string): DocsError {
  const sent = reply.status === 200 ? "something else in its place" : `HTTP ${reply.status}`;
  return new DocsError("network", {
    subject: what,
    cause: `could not get {subject}: ${new URL(reply.url).host} sent ${sent}`,
    advice: reply.status === 200 ? "does this network want a sign-in?" : undefined,
  });
}
