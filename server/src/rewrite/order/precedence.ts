/** How often things were seen before each other. */
export class Precedence {
  private readonly followers = new Map<number, Map<number, number>>();
  /** Counting costs the square of a sequence's length, and many are never asked about. */
  private readonly uncounted: { items: number[]; times: number }[] = [];

  /** Notes that each of the items came before all later ones. */
  note(items: number[], times = 1): void {
    this.uncounted.push({ items, times });
  }

  /** 1 if `a` is wont to come before `b`, -1 if after, 0 if that is unknown or varies. */
  direct(a: number, b: number): number {
    if (this.uncounted.length > 0) this.count();
    const before = this.followers.get(a)?.get(b) ?? 0;
    const after = this.followers.get(b)?.get(a) ?? 0;
    return Number(before > 2 * after) - Number(after > 2 * before);
  }

  /** The same, for two that were seen on either side of a third. */
  indirect(a: number, b: number): number {
    if (this.uncounted.length > 0) this.count();
    return Number(this.leads(a, b)) - Number(this.leads(b, a));
  }

  private count(): void {
    for (const { items, times } of this.uncounted.splice(0)) {
      items.forEach((item, index) => {
        const counts = this.followers.get(item) ?? new Map<number, number>();
        this.followers.set(item, counts);
        for (let later = index + 1; later < items.length; later++)
          if (items[later] !== item) counts.set(items[later], (counts.get(items[later]) ?? 0) + times);
      });
    }
  }

  private leads(from: number, to: number): boolean {
    for (const between of this.followers.get(from)?.keys() ?? [])
      if (this.direct(from, between) > 0 && this.direct(between, to) > 0) return true;
    return false;
  }
}
