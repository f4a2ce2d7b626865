import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, OperationError } from '../core/errors';
import { fileFailure } from '../system/files/text';
import { pcapHeader, pcapRecord } from '../wire/capture/pcap';
import type { LinkFrame } from './link';

const BUFFER_SIZE = 64 * 1024;

/** Writes `LINK.pcap`. The file is open only while writing, as a lab may have hundreds. */
export class Capture {
  private readonly path: string;
  private records: Uint8Array[] = [];
  private size = 0;

  constructor(directory: string, link: string) {
    this.path = join(directory, `${link}.pcap`);
    try {
      mkdirSync(directory, { recursive: true });
      writeFileSync(this.path, pcapHeader());
    } catch (error) {
      throw new InputError(this.failure(error));
    }
  }

  add({ timeMs, bytes }: LinkFrame): void {
    this.records.push(pcapRecord(timeMs, bytes));
    this.size += bytes.length;
    if (this.size > BUFFER_SIZE) this.flush();
  }

  flush(): void {
    if (this.size === 0) return;
    const bytes = Buffer.concat(this.records);
    [this.records, this.size] = [[], 0];
    try {
      appendFileSync(this.path, bytes);
    } catch (error) {
      throw new OperationError(this.failure(error));
    }
  }

  private failure(error: unknown): string {
    return `cannot write ${this.path}: ${fileFailure(error)}`;
  }
}
