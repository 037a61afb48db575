// The certificate authorities that a fetch trusts: Node's own, and the private ones that Python's tools are told of.
import { join } from "node:path";
import tls from "node:tls";
import { obtain } from "../../collections.js";
import { ObjinvError } from "../../errors.js";
import { decodeAsSaved } from "../../text.js";
import { itemsIn, readBytes, statOf } from "../files.js";

export interface Authorities {
  /** Undefined when there are only Node's own. */
  readonly secureContext?: tls.SecureContext;
  /** Why a bundle gave no certificate. A stale variable does no harm until a site's certificate is refused. */
  readonly faults: readonly string[];
}

const VARIABLES = ["REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE"];
const CERTIFICATE = /-----BEGIN ((?:TRUSTED )?CERTIFICATE)-----[^-]+-----END \1-----/g;
/** How `openssl rehash` names each certificate in a folder of them. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;

/** Making a context parses every certificate, which is too slow to repeat for each host. */
const contexts = new Map<string, tls.SecureContext>();

export function loadAuthorities(caBundle: string | undefined): Authorities {
  const paths = [caBundle, ...VARIABLES.map((name) => process.env[name])];
  const bundles = [...new Set(paths)].flatMap((path) => (path ? [readBundle(path)] : []));
  const added = bundles.flatMap(({ certificates }) => certificates);
  const faults = bundles.flatMap(({ fault }) => fault ?? []);
  if (added.length === 0) return { faults };
  return { secureContext: obtain(contexts, added.join(""), () => trustAlso(added)), faults };
}

/** A bundle may hold only a company's intermediate authority, which curl and Python 3.13 trust without its root. */
function trustAlso(certificates: readonly string[]): tls.SecureContext {
  const ca = [...new Set([...trustedByNode(), ...certificates])];
  return tls.createSecureContext({ ca, allowPartialTrustChain: true });
}

/** The `ca` option replaces these, so they are given again. Node can list them itself from 22.15 on. */
function trustedByNode(): readonly string[] {
  const { getCACertificates } = tls as { getCACertificates?: () => string[] };
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  return getCACertificates?.() ?? [...tls.rootCertificates, ...(extra ? readBundle(extra).certificates : [])];
}

/** A PEM file or, as the requests library allows, a folder of them. */
function readBundle(path: string): { readonly certificates: readonly string[]; readonly fault?: string } {
  try {
    const items = statOf(path)?.isDirectory() ? itemsIn(path).filter(({ name }) => HASHED_NAME.test(name)) : undefined;
    const files = items?.map(({ name }) => join(path, name)).filter(statOf) ?? [path];
    const texts = files.map((file) => decodeAsSaved(readBytes(file, "settingsBytes")));
    const certificates = texts.flatMap((text) => text.match(CERTIFICATE) ?? []);
    return certificates.length > 0 ? { certificates } : { certificates, fault: `${path}: holds no PEM certificate` };
  } catch (error) {
    if (error instanceof ObjinvError) return { certificates: [], fault: error.message };
    throw error;
  }
}
