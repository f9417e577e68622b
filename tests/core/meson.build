core_tests = {
  'artefacts': [], 'geometry': [], 'identities': [], 'pixels': [], 'reference': [], 'regions': [],
}
png_dep = dependency('cairo', required: get_option('gegl'), include_type: 'system')
if png_dep.found()
  core_tests += {'photograph': png_dep}
endif

test('simd',
  executable('test-simd', 'test-simd.c', dependencies: respline_internal_dep),
  args: ['--tap', '--keep-going'],
  protocol: 'tap',
  suite: 'core',
  timeout: 300,
)

foreach name, extra_deps : core_tests
  test(name,
    executable('test-' + name, 'test-@0@.c'.format(name),
      c_args: sample_photograph_arg,
      dependencies: [test_support_dep, extra_deps],
    ),
    args: ['--tap', '--keep-going'],
    protocol: 'tap',
    suite: 'core',
    timeout: 300,
  )
endforeach
