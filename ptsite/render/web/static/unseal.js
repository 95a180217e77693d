// Opens sealed files with WebCrypto. The manual specifies the format.
"use strict";

(window.ptsite ??= {}).unseal = (() => {
  const VERSION = 1;
  const BASE32 = "abcdefghijklmnopqrstuvwxyz234567";

  /** Its message names the sentence that tells the reader what to do. */
  class Problem extends Error {}

  const toHex = (bytes) => [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const fromHex = (text) => Uint8Array.from(text.match(/../g), (pair) => parseInt(pair, 16));

  function linkKey(spelt) {
    if (!/^[a-z2-7]{26}$/.test(spelt)) throw new Problem("cut_off");
    const bits = [...spelt].map((c) => BASE32.indexOf(c).toString(2).padStart(5, "0")).join("");
    return Uint8Array.from(bits.match(/.{8}/g), (byte) => parseInt(byte, 2));
  }

  function framed(...parts) {
    const pieces = ["ptsite 1", ...parts].flatMap((part) => {
      const bytes = new TextEncoder().encode(part.normalize("NFC"));
      return [...[24, 16, 8, 0].map((shift) => (bytes.length >>> shift) & 255), ...bytes];
    });
    return Uint8Array.from(pieces);
  }

  async function derive(key, length, ...parts) {
    const material = await crypto.subtle.importKey("raw", key, "HKDF", false, ["deriveBits"]);
    const hkdf = { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: framed(...parts) };
    return new Uint8Array(await crypto.subtle.deriveBits(hkdf, material, 8 * length));
  }

  const fileKey = (key, item) => derive(key, 32, "file key", item);
  const fileName = async (keyOfFile) => toHex(await derive(keyOfFile, 16, "file name"));

  async function open(keyOfFile, sealed) {
    if (sealed[0] !== VERSION) throw new Problem(sealed[0] === VERSION + 1 ? "newer" : "damaged");
    try {
      const key = await crypto.subtle.importKey("raw", keyOfFile, "AES-GCM", false, ["decrypt"]);
      const gcm = { name: "AES-GCM", iv: sealed.slice(1, 13), additionalData: sealed.slice(0, 1) };
      const plain = await crypto.subtle.decrypt(gcm, key, sealed.slice(13));
      const compressed = new Blob([plain.slice(4, 4 + new DataView(plain).getUint32(0))]);
      const inflated = compressed.stream().pipeThrough(new DecompressionStream("deflate"));
      return new Uint8Array(await new Response(inflated).arrayBuffer());
    } catch {
      throw new Problem("damaged");
    }
  }

  /** Whether the host serves the one file of this folder that is always there. */
  const isServed = (folder) =>
    fetch(new URL("present.bin", folder), { cache: "no-store" })
      .then(async (response) => response.ok && (await response.text()) === "ptsite")
      .catch(() => false);

  /** The item's bytes, or null where the site has no such file. */
  async function fetchItem(folder, key, item) {
    const keyOfFile = await fileKey(key, item);
    const address = new URL(`${await fileName(keyOfFile)}.bin`, folder);
    let response, sealed;
    try {
      // Always asked anew, or a revoked link and an amended verdict would live on in the cache.
      response = await fetch(address, { cache: "no-store" });
      sealed = new Uint8Array(await response.arrayBuffer());
    } catch {
      throw new Problem("offline");
    }
    const isPage = response.ok && response.headers.get("content-type")?.includes("html");
    // Some hosts answer for a missing file with 403 or a page, and so does one that is out of order.
    if (([403, 404].includes(response.status) || isPage) && (await isServed(folder))) return null;
    if (!response.ok || isPage) throw new Problem("offline");
    return open(keyOfFile, sealed);
  }

  return { Problem, toHex, fromHex, linkKey, framed, derive, fileKey, fileName, open, fetchItem };
})();
