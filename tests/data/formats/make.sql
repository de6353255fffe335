-- Writes the Parquet files of this folder with DuckDB. All values are made up.
CREATE TABLE kinds AS SELECT * FROM (VALUES
  (-1::TINYINT, 4000000000::UINTEGER, 9007199254740993::BIGINT, 18446744073709551615::UBIGINT,
   0.1::FLOAT, -12.34::DECIMAL(6, 2), -12345.678::DECIMAL(30, 3),
   -123456789012345678901::DECIMAL(38, 0), true, 'Muñoz', DATE '1969-12-31',
   TIMESTAMP '2020-01-02 03:04:05', TIME '01:00:30', UUID '00112233-4455-6677-8899-aabbccddeeff',
   [1, 2], {'a': 1, 'b': 'x'}, 7.5::DOUBLE),
  (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
  (2, 1, 9007199254740992, 3, 2.5, 0.01, 1, 256, false, '007', DATE '2000-02-29',
   TIMESTAMP '1900-01-01 00:00:00', TIME '00:00:00', NULL, [], NULL, 'NaN'::DOUBLE))
  AS t(tiny, unsigned, long_id, huge, single, price, wide, wide_id, twin, name, born, seen, clock, uuid,
       visits, record, last);
COPY kinds TO 'kinds.parquet';

-- The tests compute the same series.
CREATE TABLE series AS SELECT i::INTEGER AS i,
  CASE WHEN i % 7 = 0 THEN NULL ELSE i * i - 1000000 END AS square,
  (i % 1100) / 8 AS eighth, i % 3 AS few, CASE WHEN i % 5 = 0 THEN NULL ELSE 'n' || i END AS word
  FROM range(2100) AS t(i);
COPY series TO 'series-zstd-v2.parquet' (COMPRESSION zstd, PARQUET_VERSION v2, ROW_GROUP_SIZE 2048);
COPY (FROM series LIMIT 100) TO 'series-gzip.parquet' (COMPRESSION gzip);
COPY (FROM series LIMIT 100) TO 'series-brotli.parquet' (COMPRESSION brotli);
COPY (FROM series LIMIT 100) TO 'series-lz4.parquet' (COMPRESSION lz4_raw);
COPY (FROM series LIMIT 100) TO 'series-plain.parquet' (COMPRESSION uncompressed);
COPY (SELECT i, few FROM series LIMIT 6) TO 'parts' (FORMAT parquet, PARTITION_BY few);
