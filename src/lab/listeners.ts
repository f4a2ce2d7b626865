/** Ends a subscription. */
export type Unsubscribe = () => void;

/** Listeners for one kind of thing. Any of them may subscribe or leave while being called. */
export class Listeners<T> {
  private all: readonly ((value: T) => void)[] = [];

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  add(listener: (value: T) => void): Unsubscribe {
    this.all = [...this.all, listener];
    return () => void (this.all = this.all.filter((other) => other !== listener));
  }

  tell(value: T): void {
    for (const listener of this.all) listener(value);
  }
}
