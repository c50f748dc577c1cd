module Control.Search.SearchTree.Unsafe where

prim_lookupVarId :: a -> Maybe Int
prim_lookupVarId external
