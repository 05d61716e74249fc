"""A plain openpyxl loop. It takes the arguments of run_one.ts, but ROWS is a JSON file."""

import io
import json
import pathlib
import re
import sys
import time
import warnings

import openpyxl

warnings.simplefilter("ignore")
_, job, first, second, out = sys.argv[1:]


def put(data, path, value):
    *steps, last = path.split("/")
    for step in steps:
        data = data.setdefault(step, {})
    data[last] = value


def read():
    book, data = openpyxl.load_workbook(second, read_only=True, data_only=True), {}
    for name, sheet in spec["worksheets"].items():
        if not sheet["single_configs"] and not sheet["down_configs"]:
            continue
        rows = list(book[name].iter_rows(min_row=1, min_col=1, values_only=True))

        def cell(row, column):
            return rows[row - 1][column - 1] if row <= len(rows) and column <= len(rows[row - 1]) else None

        for field in sheet["single_configs"].values():
            put(data, field["path"], cell(field["row"], field["column"]))
        for path, fields in sheet["down_configs"].items():
            items = []
            for row in range(fields[0]["row"], len(rows) + 1):
                values = [cell(row, field["column"]) for field in fields]
                if any(value is not None for value in values):
                    items.append({})
                    for field, value in zip(fields, values):
                        put(items[-1], field["item_path"], value)
            put(data, path, items)
    return data


def fill():
    book, target = openpyxl.load_workbook(first), io.BytesIO()
    book.active.delete_rows(2)
    for row in lines:
        book.active.append(row)
    book.save(target)
    return target.getvalue()


with open(first if job == "read" else second, encoding="utf-8") as file:
    spec = lines = json.load(file)
run = read if job == "read" else fill
start = time.perf_counter()
result = run()
is_quick = time.perf_counter() - start < 4
megabytes = int(re.search(r"VmHWM:\s*(\d+)", pathlib.Path("/proc/self/status").read_text())[1]) / 1024
with open(out, "wb") as file:
    file.write(result if job == "fill" else json.dumps(result).encode())
print(megabytes, flush=True)
del result
while sys.stdin.buffer.read(1):
    if is_quick:
        run()
    start = time.perf_counter()
    run()
    print((time.perf_counter() - start) * 1000, flush=True)
