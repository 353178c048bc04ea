import {
  closeSync,
  fdatasync,
  fdatasyncSync,
  fstatSync,
  openSync,
  readSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { crc32 } from "node:zlib";

/** A record is its payload's length and the CRC-32 of the rest, 4 bytes each, a key, and the payload. */
const KEY_START = 8;
const PAYLOAD_START = KEY_START + 16;
/** A killed process loses nothing that it has written; a power cut loses about this much. */
const SYNC_INTERVAL_MS = 2000;

interface Extent {
  start: number;
  length: number;
}

/** A file of records that only grows, so that a crash can harm nothing but its tail. Keys are 32 hex digits. */
export class CheckpointLog {
  /** Where the records from earlier runs lie. Their content stays on disk. */
  private readonly earlier = new Map<string, Extent[]>();
  private readonly descriptor: number;
  /** Whether it holds no record at all. */
  isEmpty: boolean;
  private lastSync = performance.now();

  /** The records begin at byte `start`. All from the first damaged one on is cut off. */
  constructor(file: string, start: number) {
    this.descriptor = openSync(file, "a+");
    const { size } = fstatSync(this.descriptor);
    let position = start;
    while (position + PAYLOAD_START <= size) {
      const length = this.read({ start: position, length: 4 }).readUInt32LE();
      if (position + PAYLOAD_START + length > size) break;
      const record = this.read({ start: position, length: PAYLOAD_START + length });
      if (crc32(record.subarray(KEY_START)) !== record.readUInt32LE(4)) break;
      const key = record.toString("hex", KEY_START, PAYLOAD_START);
      if (!this.earlier.has(key)) this.earlier.set(key, []);
      this.earlier.get(key)?.push({ start: position + PAYLOAD_START, length });
      position += record.length;
    }
    if (position < size) truncateSync(file, position);
    this.isEmpty = position === start;
  }

  get hasEarlier(): boolean {
    return this.earlier.size > 0;
  }

  /** Of the earlier records. */
  get keys(): Iterable<string> {
    return this.earlier.keys();
  }

  /** The earlier records under a key, which stay to be taken. */
  peek(key: string): Uint8Array[] {
    return (this.earlier.get(key) ?? []).map((extent) => this.read(extent));
  }

  /** Gives each earlier record once. */
  take(key: string): Uint8Array | undefined {
    const extents = this.earlier.get(key);
    const extent = extents?.shift();
    if (extents?.length === 0) this.earlier.delete(key);
    return extent && this.read(extent);
  }

  append(key: string, payload: Uint8Array): void {
    const record = Buffer.allocUnsafe(PAYLOAD_START + payload.length);
    record.writeUInt32LE(payload.length);
    record.write(key, KEY_START, "hex");
    record.set(payload, PAYLOAD_START);
    record.writeUInt32LE(crc32(record.subarray(KEY_START)), 4);
    writeFileSync(this.descriptor, record);
    this.isEmpty = false;
    if (performance.now() - this.lastSync < SYNC_INTERVAL_MS) return;
    this.lastSync = performance.now();
    fdatasync(this.descriptor, () => {});
  }

  /** Returns once all records are on the disk. */
  flush(): void {
    fdatasyncSync(this.descriptor);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private read({ start, length }: Extent): Buffer {
    const bytes = Buffer.alloc(length);
    readSync(this.descriptor, bytes, 0, length, start);
    return bytes;
  }
}
