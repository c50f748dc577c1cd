module Control.SearchTree where

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)
  deriving Show

someSearchTree :: a -> SearchTree a
someSearchTree external
