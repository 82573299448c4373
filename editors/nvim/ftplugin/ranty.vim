runtime! ftplugin/rant.vim
