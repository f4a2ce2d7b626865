import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import type { Writable } from 'node:stream';
import { InputError } from '../../core/errors';
import { fileFailure } from '../../system/files/text';
import type { CapturedFrame } from '../../wire/capture/format';
import { CaptureReader } from '../../wire/capture/reader';
import { Describer } from './describer';
import { formatDescription } from './text';
import { WireError } from '../../wire/error';

async function* chunksOf(file: string): AsyncGenerator<Uint8Array> {
  try {
    yield* file === '-' ? process.stdin : createReadStream(file);
  } catch (error) {
    throw new InputError(`${file}: ${fileFailure(error)}`);
  }
}

/** Prints a capture as it reads it. A fault in the file is thrown after the frames before it. */
export async function decodeFile(file: string, json: boolean, output: Writable): Promise<void> {
  const name = file === '-' ? 'standard input' : file;
  const reader = new CaptureReader();
  const describer = new Describer();
  let startTime: number | undefined;
  let skipped: string | undefined;

  const lineFor = (frame: CapturedFrame): string => {
    startTime ??= frame.time;
    try {
      const line = describer.next(frame);
      return line ? `${json ? JSON.stringify(line) : formatDescription(line, startTime)}\n` : '';
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      // A pcapng file may hold other interfaces that can be read.
      skipped ??= error.message;
      return '';
    }
  };

  try {
    for await (const chunk of chunksOf(file)) {
      let text = '';
      try {
        for (const frame of reader.push(chunk)) text += lineFor(frame);
      } finally {
        if (text && !output.write(text)) await once(output, 'drain');
      }
    }
    reader.end();
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    const where = describer.frames > 0 ? ` after frame ${describer.frames}` : '';
    throw new InputError(`${name}: ${error.message}${where}`);
  }
  if (skipped) throw new InputError(`${name}: ${skipped}, so its frames were skipped`);
}
