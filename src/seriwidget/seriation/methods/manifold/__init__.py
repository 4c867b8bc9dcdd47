"""Neighbour embeddings on a line: t-SNE through scikit-learn, and UMAP through umap-learn."""

from seriwidget.seriation.methods.manifold import tsne as tsne
from seriwidget.seriation.methods.manifold import umap as umap
