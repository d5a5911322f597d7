/** The part of papaparse, which ships no types, that the library uses. */
declare module "papaparse" {
  interface Config {
    delimiter: string;
    newline: "\n";
    chunkSize: number;
    step(row: { data: string[]; errors: unknown[] }, parser: { abort(): void }): void;
  }
  const Papa: { parse(text: string, config: Config): void };
  export default Papa;
}
