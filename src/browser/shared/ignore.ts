/** For `.catch(ignore)`, where a failure just means that there is no result. */
export const ignore = (): undefined => undefined;
