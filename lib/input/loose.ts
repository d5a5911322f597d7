/**
 * An argument as ordinary code writes it. TypeScript widens the "dp" in `const s = { scheme: "dp" }` to `string`, so
 * wherever the type wants a name this takes any text. An editor still offers the names, and they are checked at run time.
 */
export type Loose<Type> = Type extends string
  ? Type | (string & {})
  : // Not `unknown extends Type`: without strict checks, as in a cell, that holds for any type whose keys are optional.
    [keyof Type] extends [never]
    ? Type
    : Type extends AbortSignal | ((...inputs: never[]) => unknown)
      ? Type
      : { [Key in keyof Type]: Loose<Type[Key]> };

/**
 * The same, but a name that is written out must be one of the type's own, so "dpp" does not compile. `Name` is inferred
 * from the names that are given. Only if one of them has been widened to `string` are they left to the run-time check.
 */
export type Spelled<Type, Name extends string> = Type extends string
  ? string extends Type
    ? Type
    : string extends Name
      ? Name
      : Type
  : [keyof Type] extends [never]
    ? Type
    : Type extends AbortSignal | ((...inputs: never[]) => unknown)
      ? Type
      : { [Key in keyof Type]: Spelled<Type[Key], Name> };
