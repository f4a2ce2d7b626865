import type { Writable } from 'node:stream';
import { Fifo } from '../../core/fifo';

/**
 * gRPC sends one message for each turn of the event loop, and a busy controller's turns take
 * milliseconds. So messages wait here and not in gRPC, where an urgent one could not pass them.
 */
export class SendQueue {
  private readonly urgent = new Fifo<Uint8Array>();
  private readonly ordinary = new Fifo<Uint8Array>();
  private sending = false;

  constructor(private readonly call: Writable) {}

  get length(): number {
    return this.urgent.length + this.ordinary.length + Number(this.sending);
  }

  add(message: Uint8Array, urgent: boolean): void {
    (urgent ? this.urgent : this.ordinary).push(message);
    if (!this.sending) this.sendNext();
  }

  /** Ends the call after all that waits. */
  end(): void {
    for (let message; (message = this.take());) this.call.write(message);
    this.call.end();
  }

  private take(): Uint8Array | undefined {
    return this.urgent.shift() ?? this.ordinary.shift();
  }

  private sendNext(): void {
    const message = this.take();
    this.sending = message !== undefined;
    if (message) this.call.write(message, (error) => error || this.sendNext());
  }
}
