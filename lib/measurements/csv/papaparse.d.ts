/** The part of papaparse, which ships no types, that the library uses. */
declare module "papaparse" {
  interface Config {
    delimiter: string;
    newline: "\n";
    step(row: { data: string[]; errors: unknown[]; meta: { cursor: number } }): void;
  }
  const Papa: { parse(text: string, config: Config): void };
  export default Papa;
}
