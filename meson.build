project(
  'petrilens',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c17', 'warning_level=2', 'buildtype=release'],
)

app_id = 'org.petrilens.PetriLens'
cc = meson.get_compiler('c')
gnome = import('gnome')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DPL_VERSION="@0@"'.format(meson.project_version()),
  '-DPL_APP_ID="@0@"'.format(app_id),
  # The oldest versions that must work. Newer ones then warn of what these lack, and not of what came after.
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  cc.get_supported_arguments(
    '-Wcast-qual',
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

root = include_directories('.')
libm = cc.find_library('m')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
libxml = dependency('libxml-2.0', include_type: 'system')
glpk = cc.find_library('glpk', has_headers: 'glpk.h')
gmp = dependency('gmp', include_type: 'system')
gsl = dependency('gsl', include_type: 'system')
pangocairo = dependency('pangocairo', include_type: 'system')
md4c = dependency('md4c', include_type: 'system')
adwaita = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')

subdir('analysis')
subdir('data')
subdir('ui')
subdir('app')
subdir('tests')
