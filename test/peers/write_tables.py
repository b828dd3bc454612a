"""Writes one made-up table as pandas, polars, pyarrow and DuckDB each write it.

    pip install pandas polars pyarrow duckdb openpyxl
    python test/peers/write_tables.py test/fixtures/written

A file's name begins with the kind of its dates, and test/lib/quotes/written.test.ts reads every file in the folder.
Close t of AAA is 100 + t + (t mod 3)/4, and BBB's is twice that.
"""

import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq

out = Path(sys.argv[1])
out.mkdir(parents=True, exist_ok=True)
ROWS = 30
t = np.arange(ROWS)
closes = 100 + t + (t % 3) / 4
days = pd.bdate_range("2024-03-04", periods=ROWS, name="Date")
frame = pd.DataFrame({"Close": closes}, index=days)


def both(table, name):
    table.to_parquet(out / f"{name}.parquet")
    feather.write_feather(pa.Table.from_pandas(table), out / f"{name}.feather")


both(frame.rename_axis(None), "days_pandas_unnamed_index")
both(frame.tz_localize("Asia/Tokyo"), "days_pandas_tokyo")
both(frame.tz_localize("+09:00"), "days_pandas_offset")
frame.tz_localize("Australia/Sydney").to_parquet(out / "days_pandas_int96.parquet", use_deprecated_int96_timestamps=True)
frame.to_csv(out / "days_pandas.csv.gz")
frame.to_csv(out / "days_pandas.csv.zip")
frame.T.to_csv(out / "days_pandas_sideways.csv")
shuffled = frame.reset_index().rename(columns={"Close": "AAA"}).set_index(7 * t % ROWS + 500)
both(shuffled, "days_pandas_old_index")
for kind, frequency in {"days": "B", "weeks": "W-FRI", "sundays": "W", "months": "M", "quarters": "Q", "years": "Y"}.items():
    both(frame.set_axis(pd.period_range("2024-03-04", periods=ROWS, freq=frequency, name="Date")), f"{kind}_pandas_period")

bars = {
    symbol: pd.DataFrame({"Open": k * closes - 1, "Close": k * closes, "Volume": 1000 + t}, index=days)
    for symbol, k in {"AAA": 1, "BBB": 2}.items()
}
by_symbol = pd.concat(bars, axis=1)
for name, table in {"by_symbol": by_symbol, "by_field": by_symbol.swaplevel(axis=1).sort_index(axis=1)}.items():
    both(table, f"days_pandas_{name}")
    table.to_csv(out / f"days_pandas_{name}.csv")
    table.to_excel(out / f"days_pandas_{name}.xlsx")
long = pd.concat(bars, names=["Symbol"])
both(long, "days_pandas_long")

polars = pl.from_pandas(long.reset_index()).with_columns(
    pl.col("Symbol").cast(pl.Categorical),
    pl.col("Date").dt.replace_time_zone("Asia/Tokyo"),
    pl.col("Close").cast(pl.Decimal(10, 2)),
    pl.concat_list("Open", "Volume").alias("extra"),
)
polars.write_parquet(out / "days_polars.parquet")
polars.write_ipc_stream(out / "days_polars_stream.arrow")
for codec in ["uncompressed", "lz4", "zstd"]:
    polars.write_ipc(out / f"days_polars_{codec}.arrow", compression=codec)

arrow = pa.table({"date": days.date, "close": closes.astype("float32"), "wait": pa.array(t, pa.duration("s"))})
feather.write_feather(arrow, out / "days_pyarrow_chunks.feather", chunksize=7)
for codec in ["snappy", "gzip", "brotli", "lz4", "zstd"]:
    pq.write_table(arrow, out / f"days_pyarrow_{codec}.parquet", compression=codec, row_group_size=11)
# Over 64 kB in a column, so that LZ4 has several blocks, which refer to one another.
minutes = pd.date_range("2024-03-04", periods=9000, freq="min", name="Date")
pd.DataFrame({"Close": 100 + (np.arange(9000) % 97) / 4}, index=minutes).reset_index(drop=True).to_feather(out / "long.feather")

duckdb.sql(
    f"""copy (select date, close::decimal(9, 2) as close, interval 1 day as bar, [1, 2] as list, {{'a': 1}} as struct,
    time '16:00' as time from arrow) to '{out / "days_duckdb.parquet"}'"""
)
