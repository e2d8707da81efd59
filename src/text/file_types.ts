/** Types that a viewer only shows. The first extension of each is the usual one. */
const VIEWED: Readonly<Record<string, string>> = {
  "text/plain": "txt diz nfo log asc diff patch",
  "text/html": "html htm",
  "text/calendar": "ics",
  "text/vcard": "vcf",
  "image/jpeg": "jpg jpeg",
  "image/png": "png",
  "image/gif": "gif",
  "image/bmp": "bmp",
  "image/webp": "webp",
  "image/tiff": "tif tiff",
  "audio/mpeg": "mp3",
  "audio/ogg": "ogg",
  "audio/wav": "wav",
  "video/mp4": "mp4",
  "message/rfc822": "eml",
  "application/pdf": "pdf",
  "application/pgp-signature": "sig",
  "application/zip": "zip",
  "application/gzip": "gz tgz",
  "application/x-tar": "tar",
  "application/vnd.rar": "rar",
  "application/x-7z-compressed": "7z",
  "application/x-arj": "arj",
  "application/x-lzh-compressed": "lzh lha",
  "application/vnd.oasis.opendocument.text": "odt",
  "application/vnd.oasis.opendocument.spreadsheet": "ods",
  "application/vnd.openxmlformats-officedocument.wordprocessingml.document": "docx",
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": "xlsx",
};

const UNKNOWN = "application/octet-stream";

export function typeOfName(name: string): string {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "";
  return Object.keys(VIEWED).find((type) => VIEWED[type].split(" ").includes(extension)) ?? UNKNOWN;
}

/** With its dot. */
export function extensionOfType(type: string): string {
  return Object.hasOwn(VIEWED, type) ? `.${VIEWED[type].split(" ")[0]}` : ".bin";
}

/** Whether the system's opener would show a file of this name, and not run it. */
export function isViewable(name: string): boolean {
  return typeOfName(name) !== UNKNOWN;
}
