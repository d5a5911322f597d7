// Lets a notebook show the progress of long work whose caller gave no `onProgress`.

/** Hears the fraction of some work that is done, from 0 to 1. */
export type ProgressListener = (fraction: number) => void;

let newListener: () => ProgressListener | undefined = () => undefined;

/**
 * A listener for one call of a public function, as in `options.onProgress ?? defaultProgress()`.
 * There is none outside a notebook. Report 1 to it at the end.
 */
export function defaultProgress(): ProgressListener | undefined {
  return newListener();
}

/** Says how such listeners are made. */
export function setDefaultProgress(make: typeof newListener): void {
  newListener = make;
}
