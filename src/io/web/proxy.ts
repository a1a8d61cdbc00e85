import { DocsError } from "../../model/errors.ts";

/** libcurl's, and so Cargo's, for a proxy that is given with neither scheme nor port. */
const CURL_PROXY_PORT = 1080;

type Environment = Record<string, string | undefined>;

function proxyIn(env: Environment, ...variables: string[]): string {
  const variable = variables.find((name) => env[name]?.trim());
  const value = (variable && env[variable]?.trim()) ?? "";
  if (!value) return "";
  const bare = value.replace(/\/$/, "");
  const url = value.includes("://") ? value : `http://${bare}${/:\d+$/.test(bare) ? "" : `:${CURL_PROXY_PORT}`}`;
  if (URL.canParse(url)) return url;
  // The value may hold a password, so it is not repeated.
  throw new DocsError("network", `${variable} is not the address of a proxy; write [http://]HOST[:PORT]`);
}

/** The proxy variables, read in curl's form `[scheme://]host[:port]`. An empty one means no proxy. */
export function proxiesOf(env: Environment): { httpProxy: string; httpsProxy: string } {
  return {
    httpProxy: proxyIn(env, "http_proxy", "HTTP_PROXY"),
    httpsProxy: proxyIn(env, "https_proxy", "HTTPS_PROXY"),
  };
}
