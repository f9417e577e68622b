core_sources += files(
  'analysis.c',
  'bounds.c',
  'predict.c',
  'transform.c',
)
