core_sources += files(
  'catalogue.c',
  'families.c',
  'kernel.c',
  'piecewise.c',
  'rational.c',
  'sequence.c',
  'spec.c',
)
