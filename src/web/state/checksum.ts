/** Tells one content from another without keeping it. It is FNV-1a, and no guard against a forger. */
export function checksumOf(...pieces: (string | Uint8Array)[]): string {
  let hash = 0x811c9dc5;
  for (const piece of pieces) {
    const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193);
  }
  return (hash >>> 0).toString(36);
}
