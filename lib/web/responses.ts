import { FormError } from "../../mod.ts";

const TITLES: Record<number, string> = {
  400: "Bad Request",
  404: "Not Found",
  405: "Method Not Allowed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  422: "Unprocessable Content",
  500: "Internal Server Error",
};
const STATUSES: Record<string, number> = {
  "bad-request": 400,
  "bad-json": 400,
  "limit-exceeded": 413,
  "not-a-workbook": 415,
  "unsupported-format": 415,
  "bad-option": 500,
};
const MEDIA_TYPES: Record<string, string> = {
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  xltx: "application/vnd.openxmlformats-officedocument.spreadsheetml.template",
  xlsm: "application/vnd.ms-excel.sheet.macroEnabled.12",
  xltm: "application/vnd.ms-excel.template.macroEnabled.12",
};

export function respond(
  body: string | Uint8Array,
  type: string,
  headers: Record<string, string> = {},
  status = 200,
): Response {
  const common = {
    "content-type": type,
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
  };
  return new Response(body as BodyInit, { status, headers: { ...common, ...headers } });
}

export function json(value: unknown, type = "application/json"): Response {
  return respond(JSON.stringify(value), type);
}

export function download(bytes: Uint8Array, name: string, extension: string): Response {
  const full = `${
    [...name.toWellFormed().replace(/[\\/\p{C}]/gu, "_")].slice(0, 120).join("")
  }.${extension}`;
  const encoded = encodeURIComponent(full).replace(
    /['()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  const disposition = `attachment; filename="${
    full.replace(/[^\w .()-]/g, "_")
  }"; filename*=UTF-8''${encoded}`;
  return respond(bytes, MEDIA_TYPES[extension]!, { "content-disposition": disposition });
}

/** An error as RFC 9457 has it. */
export function problem(
  status: number,
  code: string,
  detail: string,
  more?: object,
  headers?: Record<string, string>,
): Response {
  const body = { type: "about:blank", title: TITLES[status], status, code, detail, ...more };
  return respond(JSON.stringify(body), "application/problem+json", headers, status);
}

export function failure(error: unknown): Response {
  const status = error instanceof FormError ? STATUSES[error.code] ?? 422 : 500;
  if (status === 500) {
    console.error(error);
    return problem(
      status,
      "internal-error",
      "Something went wrong on the server. Please try again.",
    );
  }
  const { code, message, sheet, cell, path } = error as FormError;
  return problem(status, code, message, { sheet, cell, path });
}
