import type { Answers } from "../compute/answers.js";
import type { View } from "../view.js";

/** How a change enters the browser's history: as a step that Back undoes, in place of the last, or not yet. */
export type Recording = "step" | "amend" | "none";

export interface ChangeOptions {
  readonly recording?: Recording;
  /** The id of the element that shows the error, if the change is refused. */
  readonly faultIn?: string;
  /** The field that is being typed in, which keeps its text. */
  readonly typedIn?: HTMLElement;
}

/** Changes the page's view. If `edit` throws, or the library refuses the result, the view stays as it was. */
export type Change = (edit: (view: View) => Partial<View>, options?: ChangeOptions) => void;

/** A part of the page, as the function that brings it up to date. */
export type Panel = (answers: Answers) => void;
