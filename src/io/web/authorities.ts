// The certificate authorities that Cargo trusts. Node knows only its own list.

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import tls from "node:tls";
import { DocsError, diskProblem } from "../../model/errors.ts";
import { userSetting } from "../cargo/config.ts";
import { namesIn } from "../files/folder-tree.ts";

/** The certificate bundles of Debian, Fedora, openSUSE, and Alpine or the BSDs. */
const SYSTEM_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

function certificatesIn(file: string): string[] {
  return readFileSync(file, "latin1").match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
}

function certificatesIfAny(file: string): string[] {
  try {
    return certificatesIn(file);
  } catch {
    return [];
  }
}

function ofCargo(): string[] {
  const setting = userSetting("http", "cainfo");
  const file = setting?.value && resolve(setting.base, setting.value);
  try {
    return file ? certificatesIn(file) : [];
  } catch (error) {
    throw new DocsError("network", {
      subject: file,
      cause: `cannot read {subject}, which ${setting?.name} names: ${diskProblem(error)}`,
    });
  }
}

/** Node can read the certificate stores of macOS and Windows from version 22.15. */
function ofSystem(): string[] {
  const { getCACertificates } = tls as { getCACertificates?: (store: "system") => string[] };
  return [...(getCACertificates?.("system") ?? []), ...SYSTEM_BUNDLES.flatMap(certificatesIfAny)];
}

export function trustingAllAuthorities(): tls.SecureContext {
  const { SSL_CERT_FILE = "", SSL_CERT_DIR = "", NODE_EXTRA_CA_CERTS = "" } = process.env;
  const inFolder = SSL_CERT_DIR ? namesIn(SSL_CERT_DIR).map((name) => join(SSL_CERT_DIR, name)) : [];
  const named = [SSL_CERT_FILE, NODE_EXTRA_CA_CERTS, ...inFolder].flatMap(certificatesIfAny);
  return tls.createSecureContext({
    ca: [...new Set([...ofCargo(), ...named, ...ofSystem(), ...tls.rootCertificates])],
  });
}
