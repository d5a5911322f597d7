/** The fields of a .sigmf-meta file that a replay needs, as version 1.2 of the specification has them. */
import { z } from "zod";
import { decodeText } from "../../../input/decode-text.js";
import { InputError } from "../../../input/input-error.js";
import { positiveUpTo, validated, wholeFrom } from "../../../input/validation.js";
import { TABLE_LIMITS } from "../../readings.js";
import { type SampleType, sampleType } from "../iq/samples.js";

const index = wholeFrom(0, Number.MAX_SAFE_INTEGER);
const text = z.string({ error: "some text" });
const [OBJECT, LIST] = [{ error: "an object" }, { error: "a list" }];
const DATATYPE = { error: 'a SigMF type such as "cf32_le", "ri16_be" or "cu8"' };

const capture = z.object(
  {
    "core:sample_start": index.default(0),
    "core:header_bytes": index.default(0),
    "core:global_index": index.optional(),
    "core:frequency": z.number({ error: "a number" }).optional(),
    "core:datetime": text.optional(),
  },
  OBJECT,
);

const annotation = z.object(
  {
    "core:sample_start": index,
    "core:sample_count": index.optional(),
    "core:label": text.optional(),
    "core:comment": text.optional().catch(undefined),
    "core:freq_lower_edge": z.number().optional().catch(undefined),
    "core:freq_upper_edge": z.number().optional().catch(undefined),
  },
  OBJECT,
);

const schema = z.object(
  {
    global: z.object(
      {
        "core:datatype": z
          .string(DATATYPE)
          .refine(sampleType, DATATYPE)
          .transform((name) => sampleType(name) as SampleType),
        "core:sample_rate": positiveUpTo(1e12).optional(),
        "core:num_channels": wholeFrom(1, TABLE_LIMITS.receivers).default(1),
        "core:offset": index.default(0),
        "core:trailing_bytes": index.default(0),
        "core:dataset": text.regex(/^[^/\\\0]+$/, { error: "a file's name, with no folder" }).optional(),
      },
      OBJECT,
    ),
    captures: z.array(capture, LIST).default([]),
    annotations: z.array(annotation, LIST).default([]),
  },
  OBJECT,
);

export type Metadata = z.infer<typeof schema>;

function parsed(json: string): unknown {
  try {
    return JSON.parse(json, (_, value) => value ?? undefined);
  } catch (error) {
    throw new InputError(`the metadata must be JSON (${(error as Error).message.replace(/\s+/g, " ")})`);
  }
}

function shifted<Item extends { "core:sample_start": number }>(items: Item[], shift: number): Item[] {
  return items
    .map((item) => ({ ...item, "core:sample_start": item["core:sample_start"] - shift }))
    .sort((a, b) => a["core:sample_start"] - b["core:sample_start"]);
}

/** The metadata, with at least one capture, and with captures and annotations in order from the file's start. */
export function readMetadata(bytes: Uint8Array): Metadata {
  const { global, captures, annotations } = validated(schema, parsed(decodeText(bytes)), "the metadata");
  // The file's first sample has the index `core:offset`, but some tools count from 0 all the same. The captures
  // show which, since an annotation may begin in an earlier file of the recording.
  const offset = global["core:offset"];
  const telling = captures.length > 0 ? captures : annotations;
  const shift = telling.every((item) => item["core:sample_start"] >= offset) ? offset : 0;
  return {
    global,
    captures: captures.length > 0 ? shifted(captures, shift) : [capture.parse({})],
    annotations: shifted(annotations, shift),
  };
}
