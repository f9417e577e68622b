core_tests = {
  'artefacts': [], 'bends': [], 'costs': [], 'distortion': [], 'geometry': [], 'identities': [],
  'pixels': [], 'reference': [], 'regions': [], 'steering': [], 'sweeps': [],
}
png_dep = dependency('cairo', required: get_option('gegl'), include_type: 'system')
if png_dep.found()
  core_tests += {'photograph': png_dep}
endif

test('simd',
  executable('test-simd',
    'simd/main.c', 'simd/pixels.c', 'simd/rows.c', 'simd/steer.c', 'simd/trial.c',
    'simd/warp.c',
    dependencies: respline_internal_dep,
  ),
  kwargs: glib_test,
  suite: 'core',
)

test('steer-table', find_program('/usr/bin/python3', 'python3'),
  args: [files('test_steer_table.py'), fit_steering, files('../../core/scale/steer-table.inc')],
  depends: fit_steering,
  suite: 'core',
  timeout: 300,
)

foreach name, extra_deps : core_tests
  program = executable('test-' + name, 'test-@0@.c'.format(name),
    c_args: sample_photograph_arg,
    dependencies: [test_support_dep, extra_deps],
  )
  test(name, program, kwargs: glib_test, suite: name == 'regions' ? ['core', 'threads'] : 'core')

  # Narrower vectors change the sizes of blocks and paddings too, not only the loops.
  if name in ['bends', 'pixels', 'regions', 'sweeps'] and host_machine.cpu_family() == 'x86_64'
    foreach cap : ['baseline', 'avx2']
      test(name + '-' + cap, program, kwargs: glib_test, suite: 'core', env: {'RESPLINE_SIMD': cap})
    endforeach
  endif
endforeach
