/** A larger source file is a bundle or data, and is not read. */
export const MAX_SOURCE_BYTES = 2 * 1024 * 1024;

/** Files and folders looked at, not counting what is inside dependency, ignored and build folders. */
export const MAX_FILES = 200_000;
