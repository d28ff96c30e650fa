export type CommentStyle = "js" | "python" | "html" | "jinja" | "ejs" | "eta" | "handlebars" | "liquid" | "pug" | "jsx";

/** Lines to add to a user's file. They are wrapped in marker comments and given the file's line ends. */
export interface Splice {
  /** Names the block in its markers; unique within the file. */
  id: string;
  /** Offset in the decoded text. Away from a line start, the block brings its own line breaks. */
  at: number;
  comment: CommentStyle;
  indent: string;
  /** ASCII only, without `indent`. */
  lines: string[];
  /** For an import whose last line is blank: a blank line goes above the block too, and leaves with it. */
  setApart?: boolean;
}

/** Either where our lines go, or why that is not safe and what to add by hand. */
export type WireResult = { splices: Splice[]; place?: string } | { reason: string; place: string; lines: string[] };

/** A tag for the page's head. Attribute values are plain text; whoever renders them escapes them. */
export interface HeadTag {
  name: "link" | "meta" | "script";
  attributes: Record<string, string | true>;
}
