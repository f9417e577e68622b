subdir('kernel')

cli_sources = files(
  'batch.c',
  'colour.c',
  'formats/exr.c',
  'formats/formats.c',
  'formats/jpeg.c',
  'formats/png.c',
  'formats/tiff-read.c',
  'formats/tiff.c',
  'formats/webp.c',
  'help.c',
  'image.c',
  'load.c',
  'main.c',
  'metadata.c',
  'output.c',
  'properties.c',
  'report.c',
  'request.c',
  'resample.c',
  'save.c',
  'size.c',
)

cli_deps = [dependency('gexiv2', version: '>= 0.14', include_type: 'system')]
foreach name : ['lcms2', 'libjpeg', 'libpng', 'libtiff-4', 'libwebp', 'libwebpdemux', 'libwebpmux',
                'pango']
  cli_deps += dependency(name, include_type: 'system')
endforeach
cli_deps += dependency('OpenEXR', version: '>= 3.1', include_type: 'system')

respline_cli = executable('respline', cli_sources, cli_kernel_sources,
  c_args: '-DSYSTEM_MODULE_DIR="@0@"'.format(gegl_dep.get_variable('pluginsdir')),
  dependencies: [respline_dep, gegl_dep, cli_deps, cli_kernel_deps],
  install: true,
  install_rpath: respline_rpath,
)
