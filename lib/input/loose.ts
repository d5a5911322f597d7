/**
 * An argument as ordinary code writes it. TypeScript widens the "dp" in `const s = { scheme: "dp" }` to `string`, so
 * wherever the type wants a name this takes any text. An editor still offers the names, and they are checked at run time.
 */
export type Loose<Type> = Type extends string
  ? Type | (string & {})
  : unknown extends Type
    ? Type
    : Type extends AbortSignal | ((...inputs: never[]) => unknown)
      ? Type
      : { [Key in keyof Type]: Loose<Type[Key]> };
