--- Operations on optional values.
module Data.Maybe
  ( Maybe(..), maybe, isJust, isNothing, fromJust, fromMaybe
  , listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

isJust, isNothing :: Maybe _ -> Bool
isJust (Just _)    = True
isJust Nothing     = False
isNothing Nothing  = True
isNothing (Just _) = False

--- An error for `Nothing`.
fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing  = error "Maybe.fromJust: Nothing"

--- The value, or a default.
fromMaybe :: a -> Maybe a -> a
fromMaybe none Nothing  = none
fromMaybe _    (Just x) = x

--- The first element, if there is one.
listToMaybe :: [a] -> Maybe a
listToMaybe []      = Nothing
listToMaybe (x : _) = Just x

maybeToList :: Maybe a -> [a]
maybeToList Nothing  = []
maybeToList (Just x) = [x]

--- The values that are there.
catMaybes :: [Maybe a] -> [a]
catMaybes ms = mapMaybe id ms

--- The results that are there.
mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ []       = []
mapMaybe f (x : xs) = case f x of
  Nothing -> mapMaybe f xs
  Just y  -> y : mapMaybe f xs
