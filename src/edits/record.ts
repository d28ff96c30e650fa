import * as z from "zod/mini";

const blockRecordSchema = z.object({
  id: z.string(),
  /** A digest of each line or tag that we wrote, to tell them from any that the user adds. Separated by spaces. */
  wrote: z.string(),
  /** See `Inserted.split`. */
  split: z.optional(z.string()),
});

export const editRecordSchema = z.object({
  path: z.string(),
  /** Without it, blocks are still found by their markers and our lines by their look. */
  blocks: z.optional(z.array(blockRecordSchema)),
});

export type BlockRecord = z.infer<typeof blockRecordSchema>;
/** One file of the user's that we look after. Nothing in it depends on line ends or formatting. */
export type EditRecord = z.infer<typeof editRecordSchema>;
