---- MODULE CSV ----
CSVWrite(template, values, file) == _write_csv_line(template, values, file)
CSVWriteRecord(record, delimiter, withHeader, file) ==
  _write_csv_record(record, delimiter, withHeader, file)
CSVRead(columns, delimiter, file) == _read_csv(columns, delimiter, file)
CSVRecords(file) == _count_lines(file)
====
