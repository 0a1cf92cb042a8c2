---- MODULE IOUtils ----
IOSerialize(v, file, compress) ==
  _fail("IOSerialize is not supported, as its format is TLC's own: use JsonSerialize")
IODeserialize(file, compressed) ==
  _fail("IODeserialize is not supported, as its format is TLC's own: use JsonDeserialize")
Serialize(v, file, options) == _serialize(v, file, options)
Deserialize(file, options) == _deserialize(file, options)

IOEnvExec(env, command) == _execute(env, command)
IOExec(command) == IOEnvExec(<<>>, command)
IOEnvExecTemplate(env, templates, arguments) ==
  IOEnvExec(env, _fill_templates(templates, arguments))
IOExecTemplate(templates, arguments) == IOEnvExecTemplate(<<>>, templates, arguments)
IOEnv == _environment

atoi(text) == _parse_integer(text)
zeroPadN(n, width) == _zero_padded(n, width)
====
