import { generateKeyPairSync, randomBytes } from "node:crypto";
import { join } from "node:path";
import forge from "node-forge";
import { tree } from "./files.js";

const { pki, md } = forge;
const DAY = 24 * 60 * 60 * 1000;

/** A new key, and its certificate. With no `signer`, it signs its own. */
function certify(commonName: string, extensions: object[], signer?: { commonName: string; key: string }) {
  const { publicKey, privateKey: key } = generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
  const certificate = pki.createCertificate();
  certificate.publicKey = pki.publicKeyFromPem(publicKey);
  certificate.serialNumber = `01${randomBytes(8).toString("hex")}`;
  certificate.validity = { notBefore: new Date(Date.now() - DAY), notAfter: new Date(Date.now() + DAY) };
  certificate.setSubject([{ name: "commonName", value: commonName }]);
  certificate.setIssuer([{ name: "commonName", value: signer?.commonName ?? commonName }]);
  certificate.setExtensions(extensions);
  certificate.sign(pki.privateKeyFromPem(signer?.key ?? key), md.sha256.create());
  return { commonName, key, cert: pki.certificateToPem(certificate) };
}

/** A new certificate authority: the path of its certificate, and a way to have it sign a server's. */
export function authority({ isIntermediate = false } = {}) {
  const extensions = [{ name: "basicConstraints", cA: true }];
  const root = certify("authority", extensions, isIntermediate ? certify("root", extensions) : undefined);
  /** `name` is `IP:127.0.0.1` or `DNS:docs.example`. */
  const issue = (name: string) => {
    const [kind, value] = name.split(":");
    // RFC 5280 numbers the kinds of alternative name.
    const altNames = [kind === "IP" ? { type: 7, ip: value } : { type: 2, value }];
    const { key, cert } = certify("site", [{ name: "subjectAltName", altNames }], root);
    return { key, cert };
  };
  return { file: join(tree({ "ca.pem": root.cert }), "ca.pem"), issue };
}
