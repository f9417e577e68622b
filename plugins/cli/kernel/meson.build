cli_kernel_sources = files(
  'command.c',
  'describe.c',
  'emit.c',
  'json.c',
  'picture.c',
  'rank.c',
  'table.c',
)
cli_kernel_deps = [respline_plot_dep, dependency('json-glib-1.0', include_type: 'system')]
