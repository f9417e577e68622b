# build-aux/bench builds and runs this. Every peer is optional.
fs = import('fs')

bench_sources = files(
  'graph.c', 'main.c', 'measure.c', 'ours.c', 'peers-missing.c', 'picture.c', 'reports.c',
)
bench_deps = [respline_dep, gegl_dep, dependency('cairo', include_type: 'system')]
bench_versions = [cc.get_id().to_upper() + ' ' + cc.version(), 'GEGL ' + gegl_dep.version()]
bench_peers = {}

foreach peer : ['zimg', 'vips']
  peer_dep = dependency(peer, required: false, include_type: 'system', method: 'pkg-config')
  if peer_dep.found()
    bench_peers += {peer: peer_dep}
    bench_sources += files('peer-@0@.c'.format(peer))
    bench_versions += peer + ' ' + peer_dep.version()
  endif
endforeach

# Debian keeps OpenCV's pkg-config file in a package that pulls in all of OpenCV.
opencv_headers = '/usr/include/opencv4'
if (fs.exists(opencv_headers / 'opencv2/imgproc.hpp')
    and add_languages('cpp', required: false, native: false))
  bench_peers += {'opencv': declare_dependency(
    compile_args: '-isystem' + opencv_headers,
    link_args: ['-lopencv_imgproc', '-lopencv_core'],
  )}
  bench_sources += files('peer-opencv.cpp')
endif

foreach headers : ['/usr/include', meson.project_build_root() / 'stb/usr/include']
  if 'stb' not in bench_peers and fs.exists(headers / 'stb/stb_image_resize2.h')
    bench_peers += {'stb': declare_dependency(compile_args: '-idirafter' + headers)}
    bench_sources += files('peer-stb.c')
  endif
endforeach

# stb and the memory floor are compiled here, and get this processor's best. Respline is not: it is
# the shared library that users get.
bench_args = cc.get_supported_arguments('-march=native') + [
  '-DBENCH_PHOTOGRAPH="@0@"'.format(meson.project_source_root() / 'data/sample.png'),
  '-DBENCH_VERSIONS="@0@"'.format(', '.join(bench_versions)),
]
foreach peer, peer_dep : bench_peers
  bench_args += '-DHAVE_' + peer.to_upper()
  bench_deps += peer_dep
endforeach

executable('respline-bench', bench_sources,
  build_by_default: false,
  c_args: bench_args,
  dependencies: bench_deps,
)
