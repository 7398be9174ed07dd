export function download(blob: Blob, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  // The browser reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A file's name without its extensions, to name what is made from it. */
export function stem(name: string): string {
  return name.replace(/\.gz$/i, "").replace(/(?<=.)\.\w+$/, "");
}
