// What a lesson publishes and concludes. Only its shipped code may speak for the paper.
import type { Experiment } from "../../experiments/experiment.js";
import { mustBe, quote } from "../../input/input-error.js";
import type { Loose } from "../../input/loose.js";
import type { Row } from "../../input/row.js";
import { atFrame } from "../../report/chart/slider.js";
import {
  type Claim,
  checkedClaims,
  recordClaims,
  tally,
  type Verdict,
  verdictOn,
} from "../../report/claims.js";
import { rowsOf, type Table } from "../../report/dataframe.js";
import type { FigureInput } from "../../report/figure.js";
import { checkKeys } from "../../report/options.js";
import { checkName, ownName } from "../../report/output.js";
import { type Publication, publishFrom } from "../../report/publish.js";
import { isRecord } from "../../report/rows.js";
import { linksTo } from "../publish.js";
import { show } from "../show.js";
import { agreement, type CrossCheck, crossCheck } from "./cross-check.js";
import { remark } from "./remark.js";
import { RunOrder, shippedCells, watchCells } from "./shipped-code.js";

/** What decides a statement. */
interface Evidence {
  /** A test for each case tried. If only some are true, the statement holds with conditions. */
  tests: boolean | readonly (boolean | readonly boolean[])[];
  /** The numbers behind the tests, as plain text. */
  computed: string | number;
  /**
   * The `suffix` of the figure that shows it: "" for the figure with none, or null if no figure does.
   * By default it is the figure that was published last.
   */
  figure?: string | null;
}

/** A verdict, with what tells its figure: the suffix, or a row of the figure's. */
interface Finding {
  claim: Claim;
  shownIn: Evidence["figure"] | Row;
}

/** What {@link Lesson.publish} needs beside a figure and its rows. */
interface LessonFigure extends Omit<Publication, "figure" | "rows"> {
  title: string;
  /** The number of the paper's figure that the shipped lesson reproduces. */
  paperFigure?: number;
  /** Added to the lesson's name, to tell its figures apart. */
  suffix?: string;
  /** The simulated rows that the figure shows as markers. */
  points?: Table;
  /** The columns to save. By default all are. */
  columns?: readonly string[];
}

/** In the reader's own run, an answer must not read as a verdict on the paper. */
const OWN_ANSWERS: Record<Verdict, string> = {
  holds: "yes",
  "holds with conditions": "in part",
  "does not hold": "no",
};

const OWN_RUN = [
  "This is now your own run,",
  "since its code or its order is not the shipped lesson's. " +
    "Its files are named my-…, and the paper's figures and verdicts are left as they are.",
] as const;

/** A notebook's figures and statements. See {@link openLesson}. */
export class Lesson {
  private readonly findings = new Map<string, Finding>();
  /** The rows of each published figure, by its suffix. */
  private readonly figures = new Map<string, readonly Row[]>();
  private lastSuffix?: string;

  constructor(
    private readonly name: string,
    private readonly run: { readonly asShipped: boolean },
  ) {}

  /** Simulates exact points of `rows = await sweep(experiment)`, says whether they agree, and returns them. */
  async simulate<SweptRow extends Row>(
    experiment: Loose<Experiment>,
    rows: readonly SweptRow[],
    options: CrossCheck<SweptRow>,
  ): Promise<SweptRow[]> {
    const { points, gaps } = await crossCheck(experiment, rows, options);
    if (gaps.length === 0) {
      remark("Nothing was simulated,", "since no exact point was chosen.");
      return points;
    }
    const names = options.metrics.map((name) => name.replace(/[A-Z]/g, (first) => ` ${first.toLowerCase()}`));
    const claim = `Simulation agrees with the exact ${new Intl.ListFormat("en-GB").format(names)}`;
    await this.judge({ claim }, agreement(gaps), rows[0]);
    return points;
  }

  /** Shows a figure with its caption, and writes it and its rows as `publish` does. */
  async publish(figure: FigureInput, table: Table, details: LessonFigure): Promise<void> {
    if (!isRecord(details) || typeof details.caption !== "string")
      throw mustBe("the figure's details", "an object with a title and a caption", details);
    const { paperFigure, suffix = "", points = [], columns, ...publication } = details;
    const [rows, markers] = [rowsOf(table), rowsOf(points, "points")];
    const caption = [details.caption, ...methodsOf(rows, markers)].join(" ");
    const own = !this.run.asShipped;
    const name = figureName(own ? ownName(this.name) : this.name, suffix);
    const origin = own ? { own } : { paperFigure: paperFigure?.toString() };
    const saved = { ...publication, figure, caption, rows: [...rows, ...markers] };
    const files = await publishFrom(origin, name, saved, columns);
    this.figures.set(suffix, rows);
    this.lastSuffix = suffix;
    const heading = own
      ? "Your own run."
      : paperFigure
        ? `The paper's Figure ${paperFigure}.`
        : `${details.title}.`;
    await show(atFrame(figure, details.frame));
    remark(heading, caption);
    remark("Saved", linksTo(files));
  }

  /** Shows the verdict on a statement that the paper makes at some place, such as "§III, eq. 10". */
  claim(where: string, statement: string, evidence: Evidence): Promise<void> {
    return this.judge({ claim: statement, where }, evidence);
  }

  /** Shows the verdict on a statement that is not the paper's. */
  check(statement: string, evidence: Evidence): Promise<void> {
    return this.judge({ claim: statement }, evidence);
  }

  /** Records the verdicts for docs/claims.md, unless the run is the reader's own. */
  async finish(): Promise<void> {
    if (!this.run.asShipped)
      return remark("Your own run", "is no verdict on the paper, so docs/claims.md is left as it is.");
    const claims = [...this.findings.values()].map(({ claim, shownIn }) => ({
      ...claim,
      figure: this.nameOf(shownIn),
    }));
    await recordClaims(this.name, claims);
    remark("Recorded for docs/claims.md.", tally([{ name: this.name, claims }]));
  }

  /** The published name of a finding's figure. One that came before any figure belongs to the first. */
  private nameOf(shownIn: Finding["shownIn"]): string | null {
    if (shownIn === null) return null;
    const suffixes = [...this.figures.keys()];
    if (typeof shownIn === "string" && !suffixes.includes(shownIn)) {
      throw mustBe("a statement's figure", `the suffix of a published one, ${quote(suffixes)}`, shownIn);
    }
    const suffix =
      typeof shownIn === "object"
        ? suffixes.find((each) => this.figures.get(each)?.includes(shownIn))
        : (shownIn ?? suffixes[0]);
    return suffix === undefined ? null : figureName(this.name, suffix);
  }

  private async judge(
    statement: Pick<Claim, "claim" | "where">,
    evidence: Evidence,
    row?: Row,
  ): Promise<void> {
    checkKeys("the evidence", evidence, ["tests", "computed", "figure"]);
    const { figure = this.lastSuffix } = evidence;
    const tests = [evidence.tests].flat(2);
    const { asShipped } = this.run;
    if (tests.some((test) => typeof test !== "boolean") || (asShipped && tests.length === 0)) {
      throw mustBe("tests", "true, false or a list of at least one of them", evidence.tests);
    }
    const text = `${statement.claim}${statement.where ? ` (${statement.where})` : ""}.`;
    if (tests.length === 0) return remark("In your run, not tested.", text);
    const [claim] = checkedClaims([{ ...statement, computed: evidence.computed, verdict: verdictOn(tests) }]);
    if (asShipped) this.findings.set(claim.claim, { claim, shownIn: row ?? figure });
    const answer = asShipped
      ? claim.verdict.replace(/^./, (first) => first.toUpperCase())
      : `In your run, ${OWN_ANSWERS[claim.verdict]}`;
    remark(`${answer}.`, text, `Computed: ${claim.computed}.`);
  }
}

function figureName(lesson: string, suffix: string): string {
  return suffix ? `${lesson}-${suffix}` : lesson;
}

/** A caption's last sentences. They come from the rows, since an edit can change how a point is evaluated. */
function methodsOf(rows: readonly Row[], markers: readonly Row[]): string[] {
  const [exact, simulated] = ["exact", "monte-carlo"].map((name) =>
    rows.some(({ method }) => method === name),
  );
  const how =
    exact && simulated
      ? "exact where that method applies, and otherwise simulated"
      : exact
        ? "exact"
        : "simulated";
  if (markers.length > 0) return [`Lines are ${how}; markers are simulated, with 95% intervals.`];
  return exact || simulated ? [`The values are ${how}.`] : [];
}

/**
 * Opens a lesson, in a notebook's first cell. While the cells after it run as shipped, it publishes the paper's
 * figures and records verdicts. After any other code the run is the reader's own: its files are named `my-…`,
 * and it records no verdict.
 *
 * @example const lesson = await openLesson("03-error-probability");
 */
export async function openLesson(name: string): Promise<Lesson> {
  checkName(name);
  const run = new RunOrder(await shippedCells(name));
  let warned = false;
  const watched = watchCells((code) => {
    const onSuccess = run.start(code);
    return async () => {
      onSuccess();
      if (!run.asShipped && !warned) remark(...OWN_RUN);
      warned = !run.asShipped;
    };
  });
  return new Lesson(name, watched ? run : { asShipped: false });
}
