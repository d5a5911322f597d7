/** The compiled loops of `bins.as.ts`, with the memory that they work in. */
import { InputError } from "../../../input/input-error.js";
import { startCode } from "../../../platform/webassembly.js";
import { bins } from "./bins-compiled.js";

/** Where something starts in a workspace's memory. */
export type Address = number;

/** What `bins.as.ts` exports. */
export interface Loops {
  bytesFor(count: number): number;
  open(bins: Address, edges: Address, count: number): void;
  fill(bins: Address, mean: number): void;
  isEmpty(bins: Address): 0 | 1;
  low(bins: Address): number;
  high(bins: Address): number;
  massesOf(bins: Address): Address;
  measure(bins: Address): number;
  deviation(bins: Address): number;
  exchange(bins: Address, other: Address, kept: number, given: number, taken: number, left: number): void;
  addMasses(bins: Address, other: Address): void;
  trim(bins: Address, least: number): number;
  massBelow(bins: Address, x: number): number;
  massAbove(bins: Address, x: number): number;
  receive(bins: Address, source: Address, from: number, to: number, shift: number, weight: number): void;
}

const SLAB = 2 ** 20;

function start(bytes: number): [Loops, Float64Array] {
  try {
    const { exports, buffer } = startCode(bins, bytes);
    return [exports as Loops, new Float64Array(buffer)];
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      `the exact method must have ${bytes / 2 ** 20} MB of memory, and the system refused it. ` +
        'Allow more, or use the method "monte-carlo"',
    );
  }
}

export class Workspace {
  loops: Loops;
  numbers: Float64Array;
  /** A stage's histograms are used up by the next, so two stores take turns. */
  readonly stores: readonly Store[] = [new Store(this), new Store(this)];
  private used = 0;

  constructor() {
    [this.loops, this.numbers] = start(16 * SLAB);
  }

  /** It moves to a larger memory when it is full. To grow one would make V8 check every typed array for good. */
  take(bytes: number): Address {
    const { numbers, used } = this;
    if (used + bytes > numbers.byteLength) {
      [this.loops, this.numbers] = start(2 ** Math.ceil(Math.log2(used + bytes)));
      this.numbers.set(numbers.subarray(0, used / 8));
    }
    this.used += bytes;
    return used;
  }
}

/** Hands out memory in small pieces, and takes it all back at once. */
export class Store {
  private readonly slabs: { start: Address; end: Address }[] = [];
  private slabsUsed = 0;
  private next = 0;
  private end = 0;

  constructor(readonly workspace: Workspace) {}

  take(bytes: number): Address {
    while (this.next + bytes > this.end) {
      if (this.slabsUsed === this.slabs.length) {
        const size = Math.max(SLAB, bytes);
        const start = this.workspace.take(size);
        this.slabs.push({ start, end: start + size });
      }
      ({ start: this.next, end: this.end } = this.slabs[this.slabsUsed++]);
    }
    this.next += bytes;
    return this.next - bytes;
  }

  clear(): void {
    this.slabsUsed = this.next = this.end = 0;
  }
}

/** Held weakly, so that a large pass leaves nothing behind for long. */
let shared: WeakRef<Workspace> | undefined;
let lastTurn: Promise<unknown> = Promise.resolve();

/** Lends the thread's workspace. Computations take turns with it, so that many at once need no more memory than one. */
export function inWorkspace<Value>(work: (workspace: Workspace) => Promise<Value>): Promise<Value> {
  const turn = lastTurn.then(() => {
    const workspace = shared?.deref() ?? new Workspace();
    shared = new WeakRef(workspace);
    return work(workspace);
  });
  lastTurn = turn.catch(() => undefined);
  return turn;
}
