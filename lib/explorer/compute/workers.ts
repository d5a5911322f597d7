/** Keeps the page's workers on the most urgent of the jobs that are wanted, and remembers their answers. */
import { Cache, onceEach } from "../../numerics/cache.js";
import type { Answer, FromWorker, Job, Kind, ToWorker } from "./jobs.js";

/** A worker that has not dropped its job after so many milliseconds is replaced. */
const PATIENCE = 500;
/** More than the largest view has. */
const REMEMBERED_ANSWERS = 5000;

const keyOf = onceEach((job: Job): string => JSON.stringify(job));

/** One worker, and the job that it has. */
class Lane {
  key: string | undefined;
  /** The share of the job that is done, once the worker has taken it up. */
  progress: number | undefined;
  private worker: Worker;
  private deadline: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly script: string,
    private readonly onNews: (key?: string, answer?: Answer) => void,
  ) {
    this.worker = this.newWorker();
  }

  start(key: string, job: Job): void {
    this.key = key;
    this.worker.postMessage(job satisfies ToWorker);
  }

  stop(): void {
    if (this.deadline !== undefined) return;
    this.worker.postMessage("stop" satisfies ToWorker);
    // A worker that is still loading has had no chance to stop.
    this.deadline = setInterval(() => this.progress !== undefined && this.replace("stopped"), PATIENCE);
  }

  private newWorker(): Worker {
    const worker = new Worker(this.script);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => worker === this.worker && this.hear(data);
    worker.onerror = () => this.key && this.replace({ fault: "the browser could not finish this work" });
    return worker;
  }

  private replace(outcome: FromWorker): void {
    this.worker.terminate();
    this.worker = this.newWorker();
    this.hear(outcome);
  }

  private hear(message: FromWorker): void {
    const { key } = this;
    if (typeof message === "number") {
      this.progress = message;
    } else {
      clearInterval(this.deadline);
      this.key = this.progress = this.deadline = undefined;
    }
    this.onNews(key, typeof message === "object" ? message : undefined);
  }
}

export class Workers {
  /** Called when a job ends or advances. */
  onNews = (): void => undefined;
  private readonly lanes: Lane[];
  private readonly answers = new Cache<string, Answer>(REMEMBERED_ANSWERS);
  private waiting = new Map<string, Job>();
  private asked = 0;

  constructor(source: string) {
    const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const length = Math.min(4, Math.max(2, navigator.hardwareConcurrency - 1));
    this.lanes = Array.from({ length }, () => new Lane(script, (key, answer) => this.hear(key, answer)));
  }

  /** Says which jobs matter now, the most urgent first. Any other is dropped. */
  want(jobs: readonly Job[]): void {
    this.waiting = new Map();
    for (const job of jobs) {
      const key = keyOf(job);
      const answer = this.answers.find(key);
      // Keeping it again puts it last to be forgotten.
      if (answer) this.answers.keep(key, answer);
      else this.waiting.set(key, job);
    }
    this.asked = this.waiting.size;
    this.assign();
  }

  answerTo<Of extends Kind>(job: Job<Of>): Answer<Of> | undefined {
    return this.answers.find(keyOf(job)) as Answer<Of> | undefined;
  }

  /** The share of the wanted work that is done. */
  get progress(): number {
    const underWay = this.lanes.filter(({ key = "" }) => this.waiting.has(key));
    const begun = underWay.reduce((sum, { progress = 0 }) => sum + 0.99 * progress, 0);
    return this.asked === 0 ? 1 : 1 - (this.waiting.size - begun) / this.asked;
  }

  private hear(key = "", answer?: Answer): void {
    if (answer) {
      this.answers.keep(key, answer);
      this.waiting.delete(key);
    }
    this.assign();
    this.onNews();
  }

  private assign(): void {
    const urgent = [...this.waiting].slice(0, this.lanes.length);
    for (const lane of this.lanes) {
      if (lane.key && !urgent.some(([key]) => key === lane.key)) lane.stop();
    }
    for (const [key, job] of urgent) {
      if (!this.lanes.some((lane) => lane.key === key)) this.lanes.find((lane) => !lane.key)?.start(key, job);
    }
  }
}
