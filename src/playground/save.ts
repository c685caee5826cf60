/** Long enough for the browser to have started on the file. */
const KEEP_MS = 60_000;

/** Downloads `content`, in a file named after `subject`. */
export function save(content: Blob | string, subject: string, extension: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = `${subject.replace(/[^a-z\d]+/gi, "_").slice(0, 120)}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}
