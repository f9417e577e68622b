core_sources += files(
  'across.c',
  'axis-plan.c',
  'axis.c',
  'enlarge.c',
  'limiter.c',
  'overlap.c',
  'reduce.c',
  'scaler.c',
  'sinc.c',
  'steer-kernels.c',
  'steer-table.c', 'steerer.c',
  'strip.c',
  'weights.c',
)

subdir('fit')
