// Which proxy a request goes through. The rules are libcurl's, and so Cargo's.

import { BlockList, isIP } from "node:net";
import { DocsError } from "../../model/errors.ts";
import { userSetting } from "../cargo/config.ts";

/** For a proxy that is given with neither scheme nor port. */
const CURL_PROXY_PORT = 1080;

type Environment = Record<string, string | undefined>;

function addressOfProxy(value: string, setting: string): URL {
  const bare = value.replace(/\/$/, "");
  const text = value.includes("://") ? value : `http://${bare}${/:\d+$/.test(bare) ? "" : `:${CURL_PROXY_PORT}`}`;
  // `socks5h` means that the proxy resolves host names, which undici's `socks5` always does.
  const url = text.replace(/^socks5h:/i, "socks5:");
  if (/^(https?|socks5?):/i.test(url) && URL.canParse(url)) return new URL(url);
  // The value may hold a password, so the message leaves it out.
  throw new DocsError("network", {
    subject: setting,
    cause: "{subject} is not the address of a proxy",
    advice: "write [http://]HOST[:PORT] or socks5h://HOST[:PORT]",
  });
}

function isInRange(host: string, range: string): boolean {
  const [start = "", bits] = range.split("/");
  const [family, mostBits] = isIP(start) === 6 ? (["ipv6", 128] as const) : (["ipv4", 32] as const);
  const length = Number(bits ?? mostBits);
  if (isIP(host) !== isIP(start) || !Number.isInteger(length) || length < 0 || length > mostBits) return false;
  const list = new BlockList();
  list.addSubnet(start, length, family);
  return list.check(host, family);
}

/** An entry is `*`, a domain with its subdomains, an address or a CIDR range, and may have a port. */
function isExempt({ hostname, port, protocol }: URL, entry: string): boolean {
  const unbracketed = (text: string) => text.replace(/[[\]]/g, "");
  const [, named = entry, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (onlyPort && onlyPort !== (port || (protocol === "https:" ? "443" : "80"))) return false;
  const [host, pattern] = [unbracketed(hostname).replace(/\.$/, ""), unbracketed(named).toLowerCase()];
  if (isIP(pattern.split("/")[0] ?? "")) return isInRange(host, pattern);
  return pattern === "*" || (!isIP(host) && `.${host}`.endsWith(`.${pattern.replace(/^\*?\.|\.$/g, "")}`));
}

/** Cargo's own setting wins over the variables, and an empty one means no proxy. */
export function proxyFor(url: URL, env: Environment): URL | undefined {
  const exemptions = (env.no_proxy || env.NO_PROXY || "").split(/[\s,]+/).filter(Boolean);
  if (exemptions.some((entry) => isExempt(url, entry))) return undefined;
  const cargos = userSetting("http", "proxy");
  if (cargos) return cargos.value.trim() ? addressOfProxy(cargos.value.trim(), cargos.name) : undefined;
  const variable = (
    url.protocol === "https:" ? ["https_proxy", "all_proxy", "http_proxy"] : ["http_proxy", "all_proxy"]
  )
    .flatMap((name) => [name, name.toUpperCase()])
    .find((name) => env[name]?.trim());
  return variable ? addressOfProxy(env[variable]?.trim() ?? "", variable) : undefined;
}
