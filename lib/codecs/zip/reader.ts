import { itemAt } from "../../base/collections.ts";
import { numberAt } from "../../base/bytes.ts";
import { crc32, inflate, inflateTogether, inflateWhole } from "./deflate.ts";
import { LOCAL_HEADER, type RandomAccess, readDirectory, type ZipEntry } from "./directory.ts";
import { ZipError } from "./zip_error.ts";

/** The limits of a zip that is read. */
interface ZipOptions {
  zipEntries: number;
  inflatedBytes: number;
  /** Called between chunks. It may throw, to stop the work. */
  checkpoint?: () => void | Promise<void>;
}

const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
const READ_BYTES = 1 << 18;

/** Reads the entries of a zip, each only when it is asked for. */
export class ZipReader {
  readonly entries: readonly ZipEntry[];
  #file: RandomAccess;
  #byName = new Map<string, ZipEntry>();
  #ready = new Map<ZipEntry, Uint8Array>();
  #checkpoint: ZipOptions["checkpoint"];

  static async open(file: RandomAccess, options: ZipOptions): Promise<ZipReader> {
    const entries = await readDirectory(file, options.zipEntries);
    const { inflatedBytes } = options;
    if (entries.reduce((sum, entry) => sum + entry.size, 0) > inflatedBytes) {
      throw new ZipError(`it inflates to more than ${inflatedBytes} bytes`, "inflatedBytes");
    }
    if (entries.reduce((sum, entry) => sum + entry.compressedSize, 0) > file.size) {
      throw new ZipError("its zip entries are larger than the file");
    }
    return new ZipReader(file, entries, options);
  }

  private constructor(file: RandomAccess, entries: ZipEntry[], options: ZipOptions) {
    this.#file = file;
    this.#checkpoint = options.checkpoint;
    for (const entry of entries) {
      const key = entry.name.toLowerCase();
      const twin = this.#byName.get(key);
      // Programs differ in which of the two they take.
      if (twin && twin.crc !== entry.crc) {
        throw new ZipError(`it has two parts named ${entry.name}`);
      }
      this.#byName.set(key, entry);
    }
    this.entries = [...this.#byName.values()];
  }

  /** Finds an entry, whatever the letter case of its name. */
  find(name: string): ZipEntry | undefined {
    return this.#byName.get(name.toLowerCase());
  }

  /** An entry's bytes as they are stored. */
  async *raw(entry: ZipEntry): AsyncGenerator<Uint8Array> {
    const header = await this.#file.read(Math.min(entry.offset, this.#file.size), 30);
    const start = this.#dataOffset(entry, header, 0);
    const end = start + entry.compressedSize;
    for (let at = start; at < end; at += READ_BYTES) {
      yield await this.#file.read(at, Math.min(READ_BYTES, end - at));
    }
  }

  /** An entry's content. If its size or CRC is wrong, this throws before it ends. */
  async *read(entry: ZipEntry): AsyncGenerator<Uint8Array> {
    const { name, method } = entry;
    if (entry.flags & ENCRYPTED) throw new ZipError(`${name} is encrypted with a password`);
    if (method !== STORED && method !== DEFLATED) {
      throw new ZipError(
        `${name} is compressed by method ${method}, which spreadsheets do not use`,
      );
    }
    let size = 0;
    let crc = 0;
    for await (const chunk of method === STORED ? this.raw(entry) : this.#inflated(entry)) {
      size += chunk.length;
      if (size > entry.size) throw tooLong(entry);
      crc = crc32(chunk, crc);
      // Checking before the last chunk is used reports damage as such, and not as bad content.
      if (size === entry.size && crc !== entry.crc) {
        throw new ZipError(`${name} fails its CRC check`);
      }
      if (this.#checkpoint) await this.#checkpoint();
      yield chunk;
    }
    if (size < entry.size) throw new ZipError(`${name} is cut short`);
  }

  /** Says which entries are about to be read, so that small ones can be inflated together. */
  expect(entries: readonly ZipEntry[]): void {
    const streams = entries.flatMap((entry) => {
      const data = this.deflated(entry);
      return data ? { entry, data, size: entry.size, crc: entry.crc } : [];
    });
    inflateTogether(streams)?.forEach((content, at) =>
      this.#ready.set(itemAt(streams, at).entry, content)
    );
  }

  /** A small entry's content without waiting, where the file is in memory and the platform can. */
  readAtOnce(entry: ZipEntry): Uint8Array | undefined {
    let content = this.#ready.get(entry);
    // zlib has checked the size and CRC of what it inflated together.
    if (this.#ready.delete(entry)) return content;
    const data = this.deflated(entry);
    try {
      if (data) content = inflateWhole(data, entry.size);
    } catch (error) {
      throw (error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE"
        ? tooLong(entry)
        : notInflatable(entry);
    }
    if (content && content.length > entry.size) throw tooLong(entry);
    if (content && (content.length < entry.size || crc32(content) !== entry.crc)) {
      throw new ZipError(`${entry.name} fails its CRC check`);
    }
    return content;
  }

  /** An entry's bytes as they are stored, if they are deflated and the file is in memory. */
  deflated(entry: ZipEntry): Uint8Array | undefined {
    const { bytes } = this.#file;
    const { method, flags, offset, compressedSize } = entry;
    if (!bytes || method !== DEFLATED || flags & ENCRYPTED || !compressedSize) return undefined;
    const start = this.#dataOffset(entry, bytes, offset);
    return bytes.subarray(start, start + compressedSize);
  }

  async *#inflated(entry: ZipEntry): AsyncGenerator<Uint8Array> {
    try {
      if (entry.compressedSize) yield* inflate(this.raw(entry), entry.size);
    } catch (error) {
      throw error instanceof ZipError ? error : notInflatable(entry);
    }
  }

  /** Where an entry's data starts, given its local header at `at` in `bytes`. */
  #dataOffset({ name, offset, compressedSize }: ZipEntry, bytes: Uint8Array, at: number): number {
    const start = offset + 30 + numberAt(bytes, at + 26, 2) + numberAt(bytes, at + 28, 2);
    if (numberAt(bytes, at, 4) !== LOCAL_HEADER || start + compressedSize > this.#file.size) {
      throw new ZipError(`${name} is not where the zip directory says`);
    }
    return start;
  }
}

function notInflatable({ name }: ZipEntry): ZipError {
  return new ZipError(`${name} cannot be inflated`);
}

function tooLong({ name, size }: ZipEntry): ZipError {
  return new ZipError(`${name} inflates to more than the ${size} bytes that it declares`);
}
