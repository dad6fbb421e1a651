// What the page can know of a frame around it.

export const isFramed = self !== top;

/** Null if the frame's owner is of another origin, which does not tell. */
export function mayDownload() {
  if (!isFramed) return true;
  if (!frameElement) return null;
  const sandbox = frameElement.getAttribute("sandbox");
  return sandbox === null || /\ballow-downloads\b/i.test(sandbox);
}
