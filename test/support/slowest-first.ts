import { BaseSequencer, type TestSpecification } from "vitest/node";

const SLOWEST_FOLDERS = ["/test/comparison/", "/test/browser/", "/test/checks/", "/test/doctor/"];

/** On a new machine vitest goes by file size, and would leave a short file of slow tests to run alone at the end. */
export class SlowestFirst extends BaseSequencer {
  async sort(files: TestSpecification[]) {
    const sorted = await super.sort(files);
    const slow = SLOWEST_FOLDERS.flatMap((folder) => sorted.filter(({ moduleId }) => moduleId.includes(folder)));
    return [...new Set([...slow, ...sorted])];
  }
}
