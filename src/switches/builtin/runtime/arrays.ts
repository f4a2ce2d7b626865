const PAGE_BITS = 8;
const PAGE_CELLS = 1 << PAGE_BITS;

/** Cells of a few numbers each, all 0 at first. A page takes memory only once it is written. */
export class PagedArray {
  private readonly pages = new Map<number, Float64Array | Int32Array>();

  constructor(
    readonly size: number,
    private readonly cellLength: number,
    private readonly Page: Float64ArrayConstructor | Int32ArrayConstructor,
  ) {}

  get(index: number, part: number): number {
    return this.pages.get(index >>> PAGE_BITS)?.[this.place(index) + part] ?? 0;
  }

  /** An index that is out of range is ignored. */
  set(index: number, part: number, value: number): void {
    if (index < this.size) this.page(index)[this.place(index) + part] = value;
  }

  protected place(index: number): number {
    return (index & (PAGE_CELLS - 1)) * this.cellLength;
  }

  protected page(index: number): Float64Array | Int32Array {
    let page = this.pages.get(index >>> PAGE_BITS);
    if (!page) {
      page = new this.Page(Math.min(this.size, PAGE_CELLS) * this.cellLength);
      this.pages.set(index >>> PAGE_BITS, page);
    }
    return page;
  }
}

export const PACKETS = 0;
export const BYTES = 1;

export class CounterArray extends PagedArray {
  constructor(size: number) {
    super(size, 2, Float64Array);
  }

  count(index: number, bytes: number): void {
    if (index >= this.size) return;
    const page = this.page(index);
    page[this.place(index) + PACKETS]! += 1;
    page[this.place(index) + BYTES]! += bytes;
  }
}
