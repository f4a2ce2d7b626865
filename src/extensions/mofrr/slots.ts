import { IdPool } from '../api';
import type { Merge } from './rows';
import { type Api, SMALLEST_WINDOW } from './settings';

/** One flow's share of the registers. */
export interface Slot {
  readonly index: number;
  /** The first cell of its RTP window. */
  readonly window: number;
  /** 0 if it has none. */
  readonly windowSize: number;
  /** Goes into each cell, so that what earlier flows left in the window matches nothing. */
  readonly epoch: number;
}

export class Slots {
  readonly indexes: IdPool;
  readonly blocks: IdPool;
  private epoch: number;

  constructor(api: Api) {
    const { pipeline } = api;
    this.indexes = new IdPool(0, pipeline.registerSize('mofrr_activity'));
    this.blocks = new IdPool(
      0,
      Math.floor(pipeline.registerSize('mofrr_windows') / SMALLEST_WINDOW),
    );
    this.epoch = api.random.uint32();
  }

  /** A slot, or why there is none. */
  take(windowSize: number): Slot | string {
    const index = this.indexes.take();
    if (index === undefined) return `all ${this.indexes.size} protection slots are in use`;
    const block = windowSize === 0 ? 0 : this.blocks.take(windowSize / SMALLEST_WINDOW);
    if (block === undefined) {
      this.indexes.release(index);
      return `the protection slots have no room for another RTP window of ${windowSize}`;
    }
    this.epoch = (this.epoch + 1) & 0xffff;
    return { index, window: block * SMALLEST_WINDOW, windowSize, epoch: this.epoch };
  }

  /** The slot of a row that an earlier controller wrote. */
  claim({ slot: index, window, window_mask: mask, epoch }: Merge): Slot | undefined {
    const windowSize = mask === 0 ? 0 : mask + 1;
    if (!this.indexes.claim(index)) return undefined;
    if (this.blocks.claim(window / SMALLEST_WINDOW, windowSize / SMALLEST_WINDOW))
      return { index, window, windowSize, epoch };
    return void this.indexes.release(index);
  }

  free({ index, window, windowSize }: Slot): void {
    this.indexes.release(index);
    this.blocks.release(window / SMALLEST_WINDOW, windowSize / SMALLEST_WINDOW);
  }
}
