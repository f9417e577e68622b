cli_kernel_sources = []
cli_kernel_deps = []

cli_sources = files(
  'load.c',
  'main.c',
)

respline_cli = executable('respline', cli_sources, cli_kernel_sources,
  dependencies: [respline_dep, gegl_dep, cli_kernel_deps],
  install: true,
  install_rpath: respline_rpath,
)
