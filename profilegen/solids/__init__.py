"""Parts as B-rep solids and as meshes, and the files that hold them."""
