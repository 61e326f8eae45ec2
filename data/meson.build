datadir = get_option('datadir')

install_data('desktop' / app_id + '.desktop', install_dir: datadir / 'applications')
install_data('desktop' / app_id + '.metainfo.xml', install_dir: datadir / 'metainfo')
install_data('desktop' / app_id + '.xml', install_dir: datadir / 'mime' / 'packages')
install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons' / 'hicolor' / 'scalable' / 'apps')
subdir('po')
install_man('man/petrilens.1', 'man/petrilens-cli.1')

# The programs hold their own copies. These are for the command line, and to start a lesson from.
foreach folder : ['examples', 'exercises', 'lessons']
  install_subdir(folder, install_dir: datadir / 'petrilens')
endforeach

# Refreshes the desktop's caches, where their tools are present. A package leaves that to dpkg.
gnome.post_install(
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
