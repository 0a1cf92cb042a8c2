---- MODULE Json ----
ToJson(v) == _to_json(v)
ToJsonArray(v) == _to_json_array(v)
ToJsonObject(v) == _to_json_object(v)
JsonSerialize(file, v) == _write_json(file, v)
JsonDeserialize(file) == _read_json(file)
ndJsonSerialize(file, s) == _write_json_lines(file, s)
ndJsonDeserialize(file) == _read_json_lines(file)
====
