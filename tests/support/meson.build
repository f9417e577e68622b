test_support_dep = declare_dependency(
  dependencies: respline_dep,
  include_directories: '.',
  link_with: static_library('test-support', 'job.c', 'picture.c', 'reference.c',
    dependencies: respline_dep,
  ),
)
