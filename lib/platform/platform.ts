/**
 * What the library asks of the place where it runs. `node.ts` and `browser.ts` each provide it, and
 * `import { platform } from "#platform"` gives the right one, by the `imports` of package.json.
 */
export interface Platform {
  /** The threads that can run at once. */
  cores(): number;
  /** How many of these threads can be started. With 1, all work stays on the caller's. */
  usableThreads(wanted: number): number;
  /** Calls the default export of a module, given by its path in lib/, on one of so many threads. */
  runInThread(module: string, input: unknown, options: ThreadOptions): Promise<unknown>;
  hasRoomForWebAssembly(): boolean;
  /** Resolves once the events that are waiting have been handled. */
  letEventsThrough(): Promise<void>;
  /** Listens for a notebook's interrupt, and returns the function that stops listening. */
  onInterrupt(listener: () => void): () => void;
  environmentVariable(name: string): string | undefined;
  isUtf8(bytes: Uint8Array): boolean;
  /** Libraries that few calls need. Node loads them on first use, which keeps the package quick to import. */
  jstat(): Jstat;
  levenshtein(): typeof import("fastest-levenshtein");
}

export interface ThreadOptions {
  readonly threads: number;
  /** Aborting it ends the thread at once. */
  readonly signal?: AbortSignal;
}

/** The part of jstat that is used. It ships no types. */
export interface Jstat {
  readonly beta: { inv(probability: number, alpha: number, beta: number): number };
}
