// Takes passwords and tokens out of a text, since users attach the log to public bug reports.

import { decodeComponent } from "../../model/page.ts";
import type { Settings } from "../../model/settings.ts";

const HIDDEN = "***";
/** A shorter secret is hidden only where it is part of a URL, since it would also match ordinary words. */
const SHORTEST_SECRET = 4;

/** Our own scheme is left out: in `rust-docs://serde@1.0.0`, the `@` precedes a version. */
const USER_INFO = /\b((?:https?|socks\w*|ssh|git):\/\/)[^\s/]*@/gi;
const AUTHORIZATION = /\b(Basic|Bearer) [\w+/.~=-]{8,}/g;
const SECRET_PARAMETER = /([?&][\w.-]*(?:token|key|sig|secret|pass|auth|credential)[\w.-]*=)[^\s&"')]+/gi;

/** `USER:PASSWORD`, and the password alone. With no password, the user name is a token. */
function secretsOfLogin(login: string): string[] {
  return [login, login.slice(login.indexOf(":") + 1) || login.slice(0, -1)];
}

function secretsOfVariable(name: string, value: string): string[] {
  if (/TOKEN|SECRET|PASSWORD|API_?KEY/i.test(name)) return [value];
  const login = /PROXY|URL/i.test(name) && /^(?:[\w+]+:\/\/)?(.*)@/.exec(value)?.[1];
  return login ? [login, decodeComponent(login)].flatMap(secretsOfLogin) : [];
}

/** Hides what looks like a credential, and also the user's own secrets wherever they appear. */
export function withoutCredentials(
  text: string,
  logins: Settings["logins"],
  env: Record<string, string | undefined>,
): string {
  const encodedLogins = logins.map(({ authorization }) => authorization.replace("Basic ", ""));
  const secrets = [
    ...encodedLogins,
    ...encodedLogins.flatMap((encoded) => secretsOfLogin(Buffer.from(encoded, "base64").toString())),
    ...Object.entries(env).flatMap(([name, value = ""]) => secretsOfVariable(name, value)),
  ];
  return secrets
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
    .replace(USER_INFO, `$1${HIDDEN}@`)
    .replace(AUTHORIZATION, `$1 ${HIDDEN}`)
    .replace(SECRET_PARAMETER, `$1${HIDDEN}`);
}
