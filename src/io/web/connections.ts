// Reaches a server as Cargo would: through the user's proxy, and with the user's certificate authorities.

import type { SecureContext } from "node:tls";
import type { Dispatcher } from "undici";
import { errorCode, isExpected, type MessageParts, partsOf } from "../../model/errors.ts";

const UNKNOWN_AUTHORITY = /^(UNABLE_TO_(GET_ISSUER_CERT|VERIFY_LEAF)|(DEPTH_ZERO_)?SELF_SIGNED_CERT|CERT_UNTRUSTED)/;
const RESETS = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET", "UND_ERR_RES_CONTENT_LENGTH_MISMATCH", "UND_ERR_PRX_CONN"];
/** How long Node tries each of a host's addresses by default, apart from the last. */
const QUICK_ATTEMPT_MS = 250;

export const isReset = (error: unknown) => RESETS.includes(errorCode(error) ?? "");

const undiciMessage = (error: unknown) => (error instanceof Error ? error.message : "");

/** undici gives a proxy's HTTP status only in the text of its error. */
function statusOfProxy(error: unknown): string | undefined {
  return /^Proxy (?:response|Authentication Required) \((\d+)\)/.exec(undiciMessage(error))?.[1];
}

export const PROXY_WANTS_PASSWORD: MessageParts = {
  cause: "the proxy wants a user name and password (HTTP 407)",
  advice: "give its address as http://USER:PASSWORD@HOST:PORT",
};

/** The cause of a failed request, and what to do. */
export function explained(error: unknown, timeoutMs: number): MessageParts {
  const [code, status] = [errorCode(error) ?? "", statusOfProxy(error)];
  const advice = "check the network or proxy";
  if (status === "407") return PROXY_WANTS_PASSWORD;
  if (status) return { cause: `the proxy refused with HTTP ${status}`, advice: "check its rules" };
  if (/TIMED?OUT/.test(code) || /^SOCKS5 \w+ timeout/.test(undiciMessage(error)))
    return { cause: `no answer for ${timeoutMs / 1000} s`, advice: "check the network and try again" };
  if (isReset(error)) return { cause: "the connection was cut", advice: "try again" };
  if (code === "ECONNREFUSED") return { cause: "the connection was refused", advice };
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return { cause: "the host was not found", advice };
  if (/^E(NET|HOST)(UNREACH|DOWN)$|^EADDRNOTAVAIL$/.test(code))
    return { cause: "there is no route to it", advice: "check the network" };
  if (UNKNOWN_AUTHORITY.test(code))
    return {
      cause: "its certificate is from an unknown authority",
      advice: "set CARGO_HTTP_CAINFO or SSL_CERT_FILE to that authority's PEM file",
    };
  if (/^CERT_(HAS_EXPIRED|NOT_YET_VALID)/.test(code))
    return {
      cause: "its certificate is not valid today",
      advice: "check this machine's clock, or tell the server's keepers",
    };
  if (code.includes("ALTNAME") || code === "UND_ERR_PRX_TLS")
    return {
      cause: "its certificate is for another host",
      advice: "check the address, or whether this network wants a sign-in",
    };
  if (code.startsWith("ERR_SSL"))
    return { cause: "it does not speak TLS", advice: "check whether its address should start with http://" };
  // TLS and the HTTP parser have errors of their own, which are not bugs of ours.
  const parts = isExpected(error) ? partsOf(error) : { cause: undiciMessage(error) };
  return { ...parts, cause: parts.cause || code, advice: parts.advice ?? advice };
}

export class Connections {
  private readonly dispatchers = new Map<string, Dispatcher>();
  private secureContext: SecureContext | undefined;
  private isPatient = false;

  constructor(private readonly timeoutMs: number) {}

  /** Loads undici, which is slow to load and which most runs never need. */
  async prepare(): Promise<void> {
    await Promise.all([import("undici"), import("./proxy.ts")]);
  }

  /**
   * Tries Node's defaults first. After a failure it loads the system's certificate authorities, or waits longer for each
   * address, and keeps doing so. Neither is the default: the first takes 100 ms, and the second stalls without IPv6.
   */
  async request(url: string, options: Omit<Dispatcher.RequestOptions, "path">): Promise<Dispatcher.ResponseData> {
    const { request } = await import("undici");
    for (;;) {
      const [hadAuthorities, wasPatient] = [this.secureContext !== undefined, this.isPatient];
      try {
        return await this.withinTime(request(url, { ...options, dispatcher: await this.dispatcherFor(new URL(url)) }));
      } catch (error) {
        const wasHurried =
          error instanceof AggregateError && error.errors.some((each) => errorCode(each) === "ETIMEDOUT");
        if (wasHurried && !wasPatient) this.isPatient = true;
        else if (UNKNOWN_AUTHORITY.test(errorCode(error) ?? "") && !hadAuthorities)
          this.secureContext ??= (await import("./authorities.ts")).trustingAllAuthorities();
        else throw error;
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
  }

  /** undici has no timeout for some steps through a SOCKS proxy. This one covers both connecting and the reply. */
  private withinTime(answer: Promise<Dispatcher.ResponseData>): Promise<Dispatcher.ResponseData> {
    return new Promise((resolve, reject) => {
      const giveUp = () => {
        reject(Object.assign(new Error("no answer"), { code: "ETIMEDOUT" }));
        answer.then(({ body }) => body.on("error", () => {}).destroy(), reject);
      };
      const timer = setTimeout(giveUp, Math.min(2 * this.timeoutMs, 2 ** 31 - 1));
      answer.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  private async dispatcherFor(url: URL): Promise<Dispatcher> {
    const [undici, { proxyFor }] = await Promise.all([import("undici"), import("./proxy.ts")]);
    const { timeoutMs, secureContext, isPatient } = this;
    const proxy = proxyFor(url, process.env);
    const key = `${proxy} ${isPatient} ${secureContext !== undefined}`;
    const connect = {
      timeout: timeoutMs,
      secureContext,
      autoSelectFamilyAttemptTimeout: isPatient ? Math.max(timeoutMs, QUICK_ATTEMPT_MS) : QUICK_ATTEMPT_MS,
    };
    const create = () => {
      if (!proxy) return new undici.Agent({ connect });
      if (proxy.protocol.startsWith("socks")) {
        // Otherwise Node prints undici's warning that this agent is experimental.
        process.removeAllListeners("warning");
        // undici reads `requestTls`, though its types leave that out.
        const options = { connect: undici.buildConnector(connect), requestTls: connect };
        return new undici.Socks5ProxyAgent(proxy, options);
      }
      return new undici.ProxyAgent({
        uri: proxy.href,
        // Many proxies refuse to tunnel to any port but 443.
        proxyTunnel: false,
        proxyTls: connect,
        requestTls: connect,
        clientFactory: (origin, options) => new undici.Pool(origin, { ...options, headersTimeout: timeoutMs }),
      });
    };
    const dispatcher = this.dispatchers.get(key) ?? create();
    this.dispatchers.set(key, dispatcher);
    return dispatcher;
  }
}
