module Control.Findall where

allValues, rewriteAll :: a -> [a]
allValues, rewriteAll external

oneValue, rewriteSome :: a -> Maybe a
oneValue, rewriteSome external

someValue :: a -> a
someValue external

isFail :: a -> Bool
isFail external
